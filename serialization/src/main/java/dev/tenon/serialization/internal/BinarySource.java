package dev.tenon.serialization.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the binary encoding. A matching checksum proves nothing about who wrote the file, so every
 * length and index is checked before use.
 *
 * <p>A packed array that is read element by element is shown through a window: a small buffer into
 * which each element is unpacked as an ordinary value. The paths for scalars need not know of it.
 */
public final class BinarySource extends Source {
  /** The low bit of a cursor: the object ends with the members of its shape. */
  private static final int EXACT = 1;

  private final byte[] file;
  private final int start;
  private final BinaryTables tables;
  private final @Nullable Shape[] matched;

  /** For each open object, where its next name is in the tables' members, times two. */
  private int[] cursors = new int[16];

  private int shape;
  private final byte[] window = new byte[17];
  private int packedStart;
  private int packedNext;
  private int packedLeft;

  private BinarySource(byte[] file, int start, BinaryTables tables, Bounds bounds) {
    super(file, start, file.length - Envelope.TAIL, bounds);
    this.file = file;
    this.start = start;
    this.tables = tables;
    this.matched = new Shape[tables.starts.length];
  }

  static BinarySource of(byte[] file, Bounds bounds) {
    BinarySource head = new BinarySource(file, Envelope.HEAD, BinaryTables.EMPTY, bounds);
    try {
      BinaryTables tables = BinaryTables.read(head);
      return new BinarySource(file, head.pos, tables, bounds);
    } catch (Fault fault) {
      throw Fault.fatal(Fault.NOWHERE, fault.problem());
    }
  }

  @Override
  public BinarySource fork() {
    return new BinarySource(file, start, tables, bounds);
  }

  @Override
  public BinarySource detach(byte[] foreign) {
    return new BinarySource(file == foreign ? file.clone() : file, start, tables, bounds);
  }

  @Override
  public int position() {
    return buf == file ? pos : packedStart;
  }

  @Override
  public boolean isInPackedArray() {
    return buf != file;
  }

  @Override
  public void seek(int position, int depth) {
    this.buf = file;
    this.limit = file.length - Envelope.TAIL;
    this.pos = position;
    this.depth = depth;
  }

  private int tag() {
    if (pos >= limit) {
      throw damaged("a value is missing");
    }
    return buf[pos] & 0xff;
  }

  /** Passes over {@code count} bytes, and returns where they start. */
  private int take(int count) {
    int from = pos;
    if (count > limit - from) {
      throw damaged("a value runs past the end");
    }
    pos = from + count;
    return from;
  }

  private int varint() {
    int value = buf[take(1)];
    return value >= 0 ? value : longVarint(value & 0x7f);
  }

  private int longVarint(int low) {
    long value = low;
    for (int shift = 7; shift <= 28; shift += 7) {
      int next = buf[take(1)];
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0 && value <= Integer.MAX_VALUE) {
        return (int) value;
      }
    }
    throw damaged("a length is too large");
  }

  /** Reads the number of elements that follow, each of at least {@code width} bytes. */
  int count(int width) {
    int count = varint();
    if ((long) count * width > limit - pos) {
      throw damaged("a length runs past the end");
    }
    return count;
  }

  private int length(int width) {
    pos++;
    int count = count(width);
    checkLength(count);
    return count;
  }

  private int packedLength(int width) {
    enter();
    depth--;
    int tag = tag();
    if (!Tag.isFew(tag)) {
      return length(width);
    }
    int count = tag - Tag.FEW_FLOAT64S + 2;
    if (8 * count >= limit - pos++) {
      throw damaged("a value runs past the end");
    }
    checkLength(count);
    return count;
  }

  int index(int size) {
    int index = varint();
    if (index >= size) {
      throw damaged("a number is out of range");
    }
    return index;
  }

  private String name() {
    return tables.names[index(tables.names.length)];
  }

  /** Returns the integer that ends at {@code end}. Eight bytes always lie before that. */
  private static long signed(byte[] bytes, int end, int width) {
    return Bytes.getLong(bytes, end - 8) >> (64 - 8 * width);
  }

  @Override
  public Token peek() {
    int tag = tag();
    if (tag >= Tag.SMALL || (tag & ~7) == Tag.INT) {
      return Token.INTEGER;
    }
    if (tag >= Tag.LATIN1) {
      return Token.STRING;
    }
    return switch (tag) {
      case Tag.NULL -> Token.NULL;
      case Tag.FALSE, Tag.TRUE -> Token.BOOLEAN;
      case Tag.FLOAT32, Tag.FLOAT64 -> Token.FLOAT;
      case Tag.DECIMAL -> peekDecimal();
      case Tag.UTF8, Tag.UTF16, Tag.NAME -> Token.STRING;
      case Tag.BYTES -> Token.BYTES;
      case Tag.OBJECT, Tag.EXACT, Tag.REF, Tag.ID -> Token.OBJECT;
      default -> {
        if (Tag.isShortExact(tag)) {
          yield Token.OBJECT;
        }
        if (tag != Tag.ARRAY && !Tag.isPacked(tag)) {
          throw damaged("no value starts with the byte " + tag);
        }
        yield Token.ARRAY;
      }
    };
  }

  private Token peekDecimal() {
    int at = pos;
    String text = readNumber();
    pos = at;
    return Numbers.isIntegerLiteral(text) ? Token.INTEGER : Token.FLOAT;
  }

  private boolean accept(int tag) {
    if (tag() != tag) {
      return false;
    }
    pos++;
    return true;
  }

  @Override
  public boolean readNull() {
    return accept(Tag.NULL);
  }

  @Override
  public boolean readBoolean() {
    int tag = tag();
    if (tag != Tag.TRUE && tag != Tag.FALSE) {
      throw expected("true or false");
    }
    pos++;
    return tag == Tag.TRUE;
  }

  @Override
  public long readInteger(long min, long max) {
    int tag = tag();
    int width = tag >= Tag.SMALL ? 0 : tag - Tag.INT + 1;
    int end = pos + 1 + width;
    if ((tag >= Tag.SMALL || (tag & ~7) == Tag.INT) && end <= limit) {
      long value = width == 0 ? tag - Tag.SMALL : signed(buf, end, width);
      if (value >= min && value <= max) {
        pos = end;
        return value;
      }
    }
    return convertInteger(min, max);
  }

  @Override
  public double readDouble() {
    if (tag() == Tag.FLOAT64) {
      return doubleAt(take(9) + 1);
    }
    if (tag() == Tag.FLOAT32) {
      // By way of the digits, so that the file gives the same value as its JSON form.
      return Double.parseDouble(Numbers.text(readFloat()));
    }
    return convertDouble();
  }

  @Override
  public float readFloat() {
    if (tag() == Tag.FLOAT32) {
      return Float.intBitsToFloat(Bytes.getInt(buf, take(5) + 1));
    }
    if (tag() == Tag.FLOAT64) {
      double value = readDouble();
      if (!Double.isFinite(value)) {
        return (float) value;
      }
      pos -= 9;
    }
    return super.readFloat();
  }

  @Override
  public String readNumber() {
    int at = position();
    String text = describeNumber();
    if (text.endsWith("N") || text.endsWith("y")) {
      throw Fault.inValue(at, "expected a finite number, found " + text);
    }
    return text;
  }

  @Override
  String describeNumber() {
    int tag = tag();
    if (tag == Tag.DECIMAL) {
      pos++;
      int length = count(1);
      String text = Bytes.latin1(buf, take(length), length);
      if (!Numbers.isWellFormed(text)) {
        throw damaged("a number is malformed");
      }
      return text;
    }
    if (tag == Tag.FLOAT32 || tag == Tag.FLOAT64) {
      return tag == Tag.FLOAT32 ? Numbers.text(readFloat()) : Numbers.text(readDouble());
    }
    if (peek() != Token.INTEGER) {
      throw expected("a number");
    }
    return Long.toString(readLong(tag));
  }

  private long readLong(int tag) {
    int width = tag >= Tag.SMALL ? 0 : tag - Tag.INT + 1;
    int end = take(1 + width) + 1 + width;
    return width == 0 ? tag - Tag.SMALL : signed(buf, end, width);
  }

  @Override
  public String readString() {
    int length = tag() - Tag.LATIN1;
    if (length >= 0 && length < Tag.SHORT_LENGTH) {
      checkLength(length);
      return Bytes.latin1(buf, take(length + 1) + 1, length);
    }
    return readLongString();
  }

  private String readLongString() {
    if (accept(Tag.NAME)) {
      return name();
    }
    if (tag() == Tag.UTF16) {
      char[] chars = new char[length(2)];
      for (int i = 0, p = take(2 * chars.length); i < chars.length; i++, p += 2) {
        chars[i] = (char) ((buf[p] & 0xff) | buf[p + 1] << 8);
      }
      return new String(chars);
    }
    if (!accept(Tag.UTF8)) {
      throw expected("a string");
    }
    int length = count(1);
    int from = take(length);
    String text = new String(buf, from, length, UTF_8);
    checkLength(text.length());
    try {
      return text.indexOf(0xfffd) < 0
          ? text
          : UTF_8.newDecoder().decode(ByteBuffer.wrap(buf, from, length)).toString();
    } catch (CharacterCodingException e) {
      throw damaged("a string is not UTF-8");
    }
  }

  @Override
  public byte[] readBytes() {
    if (tag() != Tag.BYTES) {
      return super.readBytes();
    }
    int length = length(1);
    return Arrays.copyOfRange(buf, take(length), pos);
  }

  @Override
  public int[] readInts() {
    int tag = tag();
    if ((tag & ~3) != Tag.INTS) {
      return super.readInts();
    }
    int width = (tag & 3) + 1;
    int[] values = new int[packedLength(width)];
    byte[] b = buf;
    int shift = 32 - 8 * width;
    for (int i = 0, p = take(values.length * width) + width - 4; i < values.length; i++) {
      values[i] = Bytes.getInt(b, p) >> shift;
      p += width;
    }
    return values;
  }

  @Override
  public long[] readLongs() {
    int tag = tag();
    if ((tag & ~7) != Tag.INTS) {
      return super.readLongs();
    }
    int width = Tag.widthOf(tag);
    long[] values = new long[packedLength(width)];
    for (int i = 0, p = take(values.length * width); i < values.length; i++) {
      p += width;
      values[i] = signed(buf, p, width);
    }
    return values;
  }

  @Override
  public double[] readDoubles() {
    int tag = tag();
    if (tag == Tag.FEW_FLOAT64S + 1) { // A vector or a colour, without a loop.
      int p = take(8 * packedLength(8));
      return new double[] {doubleAt(p), doubleAt(p + 8), doubleAt(p + 16)};
    }
    if (!Tag.holdsDoubles(tag)) {
      return super.readDoubles();
    }
    double[] values = new double[packedLength(8)];
    for (int i = 0, p = take(values.length * 8); i < values.length; i++, p += 8) {
      values[i] = doubleAt(p);
    }
    return values;
  }

  private double doubleAt(int at) {
    return Double.longBitsToDouble(Bytes.getLong(buf, at));
  }

  @Override
  public float[] readFloats() {
    if (tag() != Tag.FLOAT32S) {
      return super.readFloats();
    }
    float[] values = new float[packedLength(4)];
    for (int i = 0, p = take(values.length * 4); i < values.length; i++, p += 4) {
      values[i] = Float.intBitsToFloat(Bytes.getInt(buf, p));
    }
    return values;
  }

  @Override
  public void beginArray() {
    if (accept(Tag.ARRAY)) {
      enter();
    } else {
      beginPacked();
    }
  }

  private void beginPacked() {
    if (!Tag.isPacked(tag())) {
      throw expected("an array");
    }
    packedStart = pos;
    packedLeft = packedLength(Tag.widthOf(tag()));
    packedNext = pos;
    enter();
    buf = window;
  }

  @Override
  public boolean nextElement() {
    return buf == file ? !leaveIf(accept(Tag.END)) : nextPacked();
  }

  private boolean nextPacked() {
    if (packedLeft-- == 0) {
      seek(packedNext, depth - 1);
      return false;
    }
    int tag = file[packedStart];
    int width = Tag.widthOf(tag);
    pos = 8;
    limit = pos + 1 + width;
    window[pos] =
        (byte)
            (tag == Tag.FLOAT32S
                ? Tag.FLOAT32
                : Tag.holdsDoubles(tag) ? Tag.FLOAT64 : Tag.INT + width - 1);
    System.arraycopy(file, packedNext, window, pos + 1, width);
    packedNext += width;
    return true;
  }

  @Override
  public int readRef() {
    return accept(Tag.REF) ? index(Header.MAX_NUMBER + 1) : Header.NONE;
  }

  @Override
  public Header beginObject() {
    int number = tag() - Tag.SHORT_EXACT;
    if (number >= 0 && number < Math.min(Tag.SHORT_SHAPES, matched.length)) {
      pos++;
      return enterShape(number, EXACT);
    }
    return beginOtherObject();
  }

  private Header beginOtherObject() {
    int ref = readRef();
    if (ref != Header.NONE) {
      return new Header(Header.NONE, ref, null, null, 0);
    }
    int id = accept(Tag.ID) ? index(Header.MAX_NUMBER + 1) : Header.NONE;
    int tag = tag();
    Header header;
    if (tag == Tag.OBJECT || tag == Tag.EXACT) {
      pos++;
      header = enterShape(index(matched.length), tag == Tag.EXACT ? EXACT : 0);
    } else if (Tag.isShortExact(tag) && tag - Tag.SHORT_EXACT < matched.length) {
      header = beginObject();
    } else {
      boolean otherValue = id == Header.NONE && !Tag.isShortExact(tag);
      throw otherValue ? expected("an object") : damaged("an object has no shape");
    }
    return id == Header.NONE ? header : header.withId(id);
  }

  private Header enterShape(int number, int exact) {
    enter();
    shape = number;
    if (depth >= cursors.length) {
      cursors = Arrays.copyOf(cursors, 2 * depth);
    }
    cursors[depth] = tables.starts[number] << 1 | exact;
    return tables.headers[number];
  }

  @Override
  public boolean follows(Shape wanted) {
    if (matched[shape] != wanted) {
      if (!tables.matches(shape, wanted)) {
        return false;
      }
      matched[shape] = wanted;
    }
    cursors[depth] &= EXACT;
    return true;
  }

  @Override
  public int expect(Name name) {
    return accept(Tag.ABSENT) ? ABSENT : PRESENT;
  }

  @Override
  public boolean nextIs(Name name) {
    int at = pos;
    if (!isExact() && tag() != Tag.END && name.text().equals(nextName())) {
      return true;
    }
    pos = at;
    return false;
  }

  @Override
  public boolean endsHere() {
    return leaveIf(isExact() || accept(Tag.END));
  }

  private boolean isExact() {
    return (cursors[depth] & EXACT) != 0;
  }

  private boolean leaveIf(boolean atEnd) {
    if (atEnd) {
      depth--;
    }
    return atEnd;
  }

  @Override
  public @Nullable String nextName() {
    int index;
    while ((index = tables.members[cursors[depth] >> 1]) >= 0) {
      cursors[depth] += 2;
      if (!accept(Tag.ABSENT)) {
        return memberName(index);
      }
    }
    index = isExact() ? 0 : index(tables.names.length + 1);
    if (index == 0) {
      depth--;
      return null;
    }
    return memberName(index - 1);
  }

  private String memberName(int index) {
    String name = tables.names[index];
    if (name.startsWith("@") && Header.isKey(name)) {
      throw damaged("a member has the reserved name " + name);
    }
    return name;
  }

  @Override
  public void distrustHeaders() {
    // The encoding has no place for a header but the front.
  }

  @Override
  public void endDocument() {
    if (pos != limit) {
      throw damaged("data follows the end");
    }
  }

  @Override
  public void copyScalar(Sink sink) {
    int tag = tag();
    switch (peek()) {
      case BOOLEAN -> sink.writeBoolean(readBoolean());
      case STRING -> sink.writeString(readString());
      case BYTES -> sink.writeBytes(readBytes());
      case INTEGER, FLOAT -> {
        switch (tag) {
          case Tag.DECIMAL -> sink.writeNumber(readNumber());
          case Tag.FLOAT32 -> sink.writeFloat(readFloat());
          case Tag.FLOAT64 -> sink.writeDouble(readDouble());
          default -> sink.writeLong(readLong(tag));
        }
      }
      default -> {
        pos++;
        sink.writeNull();
      }
    }
  }

  /** Passes on a packed array if one is next. */
  boolean copyPacked(Sink sink) {
    int tag = tag();
    if (tag == Tag.FLOAT32S) {
      sink.writeFloats(readFloats());
    } else if (Tag.holdsDoubles(tag)) {
      sink.writeDoubles(readDoubles());
    } else if (Tag.isPacked(tag)) {
      sink.writeLongs(readLongs());
    }
    return Tag.isPacked(tag);
  }

  @Override
  public void skip() {
    if (Tag.isPacked(tag())) {
      int width = Tag.widthOf(tag());
      int count = packedLength(width);
      pos += count * width;
    } else {
      super.skip();
    }
  }

  private void skipElements(int width) {
    pos++;
    int count = count(width);
    pos += count * width;
  }

  @Override
  void skipScalar() {
    int tag = tag();
    switch (tag) {
      case Tag.DECIMAL, Tag.UTF8, Tag.BYTES -> skipElements(1);
      case Tag.UTF16 -> skipElements(2);
      case Tag.NAME -> {
        String unused = readString();
      }
      default -> {
        int unused = take(1 + fixedWidth(tag));
      }
    }
  }

  private static int fixedWidth(int tag) {
    if (tag >= Tag.LATIN1) {
      return tag >= Tag.SMALL ? 0 : tag - Tag.LATIN1;
    }
    return tag >= Tag.INT ? tag - Tag.INT + 1 : tag == Tag.FLOAT32 ? 4 : tag == Tag.FLOAT64 ? 8 : 0;
  }

  @Override
  void skipObject() {
    if (beginObject().ref() == Header.NONE) {
      while (nextName() != null) {
        skip();
      }
    }
  }

  Fault damaged(String detail) {
    return Fault.fatal(position(), "the file is malformed at byte " + position() + ": " + detail);
  }
}
