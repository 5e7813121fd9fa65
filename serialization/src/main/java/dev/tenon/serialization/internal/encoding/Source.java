package dev.tenon.serialization.internal.encoding;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over an encoded document in memory. It streams, and it can also return to any position
 * that it has passed or been told of: that is what lets keys come in any order, references point
 * forward, and unknown data stay where it is until it is written again.
 *
 * <p>Every method throws a {@link Fault} for bad input. One thread at a time may use a source.
 */
public abstract class Source {
  /** Results of {@link #expect}: the value follows; the object lacks it; another key is next. */
  public static final int PRESENT = 0;

  public static final int ABSENT = 1;
  public static final int OTHER = 2;

  /** The numbers that {@link #peekExact} gives to shapes are below this. */
  public static final int EXACT_SHAPES = 24;

  public final Bounds bounds;
  private final int maxLength;
  public byte[] buf;
  public int pos;
  protected int limit;
  protected int depth;
  protected int headerHint;
  private int maxDepth;

  /** Where large containers end, so that skipping at each level of a deep one stays linear. */
  private @Nullable Map<Integer, Integer> ends;

  protected Source(byte[] buf, int pos, int limit, Bounds bounds) {
    this.buf = buf;
    this.pos = pos;
    this.limit = limit;
    this.bounds = bounds;
    this.maxLength = bounds.length();
    this.maxDepth = bounds.depth();
  }

  /** Returns another cursor over the same bytes, at their start. */
  public abstract Source fork();

  /** As {@link #fork()}, over a copy if this source reads {@code foreign}, which may change. */
  public abstract Source detach(byte[] foreign);

  public final Bounds bounds() {
    return bounds;
  }

  public final int depth() {
    return depth;
  }

  /** Returns a small number that tends to be the same whenever the last header is. */
  public final int headerHint() {
    return headerHint;
  }

  /** Returns the position of the next value. */
  public abstract int position();

  /** Goes to a value, or to the place just after one, inside {@code depth} containers. */
  public abstract void seek(int position, int depth);

  /** As {@link #seek}, and forgets any jumps that were cut short. */
  public final void rewind(int position, int depth) {
    maxDepth = bounds.depth();
    seek(position, depth);
  }

  /**
   * Goes to a value elsewhere, for which the depth limit counts anew. Returns a token for {@link
   * #comeBack}.
   */
  public final long jump(int position) {
    long back = (long) position() << 32 | maxDepth;
    maxDepth = depth + bounds.depth();
    seek(position, depth);
    return back;
  }

  /** Returns from {@link #jump}, which was called at {@code depth}. */
  public final void comeBack(long back, int depth) {
    maxDepth = (int) back;
    seek((int) (back >>> 32), depth);
  }

  public abstract Token peek();

  /** Reads a null if one is next. */
  public abstract boolean readNull();

  public abstract boolean readBoolean();

  /** Reads a whole number, in any spelling, that lies from {@code min} to {@code max}. */
  public abstract long readInteger(long min, long max);

  public abstract double readDouble();

  public abstract String readString();

  /** Reads any finite number as decimal text. */
  public abstract String readNumber();

  public abstract void beginArray();

  /** Tells whether the array has another element, and leaves the array if not. */
  public abstract boolean nextElement();

  /**
   * Reads a reference if one is next, spelt as Tenon spells it, and returns its number; or else
   * returns {@link ObjectHeader#NONE}. This is a short cut: {@link #beginObject} reads any
   * reference.
   */
  public abstract int readRef();

  /** Enters an object. If it is a reference, it is left again. */
  @CanIgnoreReturnValue
  public abstract ObjectHeader beginObject();

  /**
   * Returns the number of the next object's shape if the object is <em>exact</em>: it has no
   * {@code @id}, and no members but those of the shape. Otherwise, and always in JSON, the result
   * is negative or at least {@link #EXACT_SHAPES}.
   */
  public int peekExact() {
    return -1;
  }

  /**
   * Enters the object that {@link #peekExact} has found, to read all members by {@link #expect}.
   */
  public void beginExact() {
    throw new UnsupportedOperationException("only a binary file has shapes");
  }

  /** Leaves what {@link #beginExact} has entered. */
  public final void endExact() {
    depth--;
  }

  /**
   * Tells what {@link #follows} would, but leaves the object to be read in any way. JSON has no
   * shapes, so every object in it may have the members in any given order.
   */
  public boolean hasShape(Shape shape) {
    return true;
  }

  /**
   * Tells whether the object just entered may be read with {@link #expect}, in this order. If so,
   * it must be: {@link #nextName()} then gives only the keys after those of the shape.
   */
  public abstract boolean follows(Shape shape);

  /** Looks for the next member of the shape. After {@link #OTHER}, use {@link #nextName()}. */
  public abstract int expect(MemberName name);

  /** Reads the key if it is next, after all members of the shape. */
  public abstract boolean nextIs(MemberName name);

  /** Leaves the object if it ends here, after all members of the shape. */
  public abstract boolean endsHere();

  /** Returns the next key, or leaves the object and returns null. */
  public abstract @Nullable String nextName();

  /** As {@link #nextName()}, and quicker if the key is the likely one, which is not reserved. */
  public @Nullable String nextName(MemberName likely) {
    return nextName();
  }

  /**
   * Says that a header seems incomplete. If the source has so far assumed that reserved keys come
   * first, it stops assuming that and throws {@link RestartRead}. Otherwise it returns.
   */
  public abstract void distrustHeaders();

  /** Tells whether this cursor has met a comment so far. */
  public boolean hasPassedComment() {
    return false;
  }

  /** Checks that nothing follows. */
  public abstract void endDocument();

  /** Passes on a value that is no container. */
  public abstract void copyScalar(Sink sink);

  public abstract void skipScalar();

  /** Passes over the next value and checks its encoding, unless it is an array or an object. */
  public boolean checkScalar() {
    Token token = peek();
    if (token == Token.ARRAY || token == Token.OBJECT) {
      return false;
    }
    if (token == Token.STRING) {
      String unused = readString();
    } else {
      skipScalar();
    }
    return true;
  }

  /**
   * A short cut for passing over an array or object that is certainly sound and has no reserved
   * key. Returns false, without having moved, if that is not quick to see.
   */
  public boolean checkPlain() {
    return false;
  }

  /** As {@link #seek}, for the start of an element, which may lie in a packed array. */
  public void backToElement(int position, int depth) {
    seek(position, depth);
  }

  /** Reads a whole number from 0 to 2^64 - 1 as the bits of a long. */
  public final long readUnsigned() {
    int at = position();
    String text = readWhole();
    BigInteger value = Numbers.toInteger(text, Numbers.DIGITS_OF_64_BITS);
    if (value == null || value.signum() < 0 || value.bitLength() > 64) {
      throw outOfRange(at, text, 0, Long.toUnsignedString(-1));
    }
    return value.longValue();
  }

  /**
   * Reads a number as a BigInteger if it is written as one, as a Double if that has its value and
   * its scale, or else as a BigDecimal. Zero with a sign is a Double too, since only that has one.
   */
  public final Number readExact() {
    int at = position();
    String text = describeNumber();
    if (!Numbers.isWellFormed(text) || (text.startsWith("-") && Numbers.isZero(text))) {
      return Double.parseDouble(text);
    }
    if (Numbers.isIntegerLiteral(text)) {
      return new BigInteger(text);
    }
    double value = Numbers.toDouble(text);
    return Numbers.spells(text, value) ? Double.valueOf(value) : decimalOf(text, at);
  }

  /** Tells whether the next value is just what a sink writes for this double. It may move on. */
  public boolean isSpeltAs(double value) {
    return peek() == Token.FLOAT && describeNumber().equals(Numbers.text(value));
  }

  /**
   * Passes on the bytes of the next value if the sink can take them as they are, and tells whether
   * it did. If not, the source has not moved. The value must have been checked.
   */
  public abstract boolean copyEncoded(Sink sink);

  /** Reads a finite number with its scale. */
  public final BigDecimal readDecimal() {
    int at = position();
    return decimalOf(readNumber(), at);
  }

  private static BigDecimal decimalOf(String text, int at) {
    try {
      return new BigDecimal(text);
    } catch (NumberFormatException e) {
      throw Fault.inValue(at, "the exponent of " + MessageText.printable(text) + " is too large");
    }
  }

  /** Reads a whole number, in any spelling, of no more digits than a number may have. */
  public final BigInteger readBigInteger() {
    int at = position();
    String text = readWhole();
    BigInteger value = Numbers.toInteger(text, Numbers.MAX_LENGTH);
    if (value == null) {
      throw Fault.inValue(
          at,
          "expected a whole number of at most %s digits, found %s"
              .formatted(Numbers.MAX_LENGTH, MessageText.printable(text)));
    }
    return value;
  }

  /** Tells whether elements are being read from a packed array, in which none has a position. */
  public boolean isInPackedArray() {
    return false;
  }

  public float readFloat() {
    int at = position();
    if (peek() == Token.STRING) {
      return (float) readDouble();
    }
    String text = readNumber();
    float value = Float.parseFloat(text);
    checkFits(at, text, value, "float32");
    return value;
  }

  public byte[] readBytes() {
    int at = position();
    if (peek() != Token.STRING) {
      throw expected("bytes in Base64");
    }
    String text = readString();
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw Fault.inValue(at, "expected bytes in Base64, found " + MessageText.quote(text));
    }
  }

  public int[] readInts() {
    int[] values = new int[16];
    int count = 0;
    for (beginArray(); nextElement(); count++) {
      if (count == values.length) {
        values = Arrays.copyOf(values, grown(count));
      }
      values[count] = (int) readInteger(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }
    checkLength(count);
    return count == values.length ? values : Arrays.copyOf(values, count);
  }

  public long[] readLongs() {
    long[] values = new long[8];
    int count = 0;
    for (beginArray(); nextElement(); count++) {
      if (count == values.length) {
        values = Arrays.copyOf(values, grown(count));
      }
      values[count] = readInteger(Long.MIN_VALUE, Long.MAX_VALUE);
    }
    checkLength(count);
    return count == values.length ? values : Arrays.copyOf(values, count);
  }

  public double[] readDoubles() {
    double[] values = new double[3];
    int count = 0;
    for (beginArray(); nextElement(); count++) {
      if (count == values.length) {
        values = Arrays.copyOf(values, grown(count));
      }
      values[count] = readDouble();
    }
    checkLength(count);
    return count == values.length ? values : Arrays.copyOf(values, count);
  }

  public float[] readFloats() {
    float[] values = new float[16];
    int count = 0;
    for (beginArray(); nextElement(); count++) {
      if (count == values.length) {
        values = Arrays.copyOf(values, grown(count));
      }
      values[count] = readFloat();
    }
    checkLength(count);
    return count == values.length ? values : Arrays.copyOf(values, count);
  }

  private int grown(int count) {
    checkLength(count + 1L);
    return (int) Math.min(2L * count + 2, Integer.MAX_VALUE - 8);
  }

  /** Passes over one value. */
  public void skip() {
    Token token = peek();
    if (token != Token.ARRAY && token != Token.OBJECT) {
      skipScalar();
      return;
    }
    int start = position();
    boolean remembered = (depth & 7) == 7;
    Integer end = remembered && ends != null ? ends.get(start) : null;
    if (end != null) {
      seek(end, depth);
      return;
    }
    if (token == Token.ARRAY) {
      for (beginArray(); nextElement(); ) {
        skip();
      }
    } else {
      skipObject();
    }
    if (remembered && pos - start > 256) {
      if (ends == null) {
        ends = new HashMap<>();
      }
      ends.put(start, pos);
    }
  }

  public abstract void skipObject();

  /** Returns the fault for a next value that is not {@code what} it should be. */
  public final Fault expected(String what) {
    int at = position();
    String found =
        switch (peek()) {
          case NULL -> "null";
          case BOOLEAN -> String.valueOf(readBoolean());
          case INTEGER, FLOAT -> MessageText.printable(describeNumber());
          case STRING -> MessageText.quote(readString());
          case BYTES -> "bytes";
          case ARRAY -> "an array";
          case OBJECT -> "an object";
        };
    boolean decimalComma = what.endsWith("number") && found.matches("\"-?[0-9.]+,[0-9]+\"");
    String hint = decimalComma ? ": write it without quotes, and with no decimal comma" : "";
    return Fault.inValue(at, "expected " + what + ", found " + found + hint);
  }

  public String describeNumber() {
    return readNumber();
  }

  public final void checkLength(long length) {
    if (length > maxLength) {
      throw Fault.fatal(position(), bounds.pastLength());
    }
  }

  /**
   * Enters the object at {@link #position()} if it is plain to see that it has no header and {@link
   * #follows} the shape. Otherwise it reads nothing and returns false.
   */
  public abstract boolean beginPlain(Shape shape);

  public final boolean isAtMaxDepth() {
    return depth >= maxDepth;
  }

  public final void checkRoomToNest() {
    if (isAtMaxDepth()) {
      throw Fault.fatal(pos - 1, bounds.pastDepth());
    }
  }

  public final void enter() {
    checkRoomToNest();
    depth++;
  }

  /** The slow path of {@link #readInteger}. */
  public final long convertInteger(long min, long max) {
    int at = position();
    String text = readWhole();
    BigInteger value = Numbers.toInteger(text, Numbers.DIGITS_OF_64_BITS);
    if (value == null
        || value.bitLength() > 63
        || value.longValue() < min
        || value.longValue() > max) {
      throw outOfRange(at, text, min, String.valueOf(max));
    }
    return value.longValue();
  }

  private String readWhole() {
    Token token = peek();
    if (token != Token.INTEGER && token != Token.FLOAT) {
      throw expected("a whole number");
    }
    return readNumber();
  }

  private static Fault outOfRange(int at, String text, long min, String max) {
    return Fault.inValue(
        at,
        "expected a whole number from "
            + min
            + " to "
            + max
            + ", found "
            + MessageText.printable(text));
  }

  /** The slow path of {@link #readDouble}. */
  public final double convertDouble() {
    int at = position();
    if (peek() == Token.STRING) {
      String text = readString();
      if (text.equals("NaN") || text.equals("Infinity") || text.equals("-Infinity")) {
        return Double.parseDouble(text);
      }
      seek(at, depth);
      throw expected("a number");
    }
    String text = readNumber();
    double value = Numbers.toDouble(text);
    checkFits(at, text, value, "float64");
    return value;
  }

  private static void checkFits(int at, String text, double value, String type) {
    if (Double.isInfinite(value) || (value == 0 && !Numbers.isZero(text))) {
      throw Fault.inValue(
          at, "the number " + MessageText.printable(text) + " does not fit a " + type);
    }
  }

  /** Returns the fault for a key that an object has twice, at the position of its second value. */
  public static Fault duplicateKey(int position, String key) {
    return Fault.inValue(
        position, "the key " + MessageText.quote(key) + " appears twice: remove one of them");
  }
}
