package dev.tenon.serialization.internal.binary;

import dev.tenon.serialization.internal.encoding.Bounds;
import dev.tenon.serialization.internal.encoding.Fault;
import dev.tenon.serialization.internal.encoding.MemberName;
import dev.tenon.serialization.internal.encoding.ObjectHeader;
import dev.tenon.serialization.internal.encoding.Shape;
import dev.tenon.serialization.internal.encoding.Sink;
import dev.tenon.serialization.internal.encoding.Token;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the binary encoding. A matching checksum proves nothing about who wrote the file, so every
 * length and index is checked before use.
 */
public final class BinarySource extends BinaryArrays {
  /** The low bit of a cursor: the object ends with the members of its shape. */
  private static final int EXACT = 1;

  private final int start;

  private final @Nullable Shape[] matched;

  /** For each open object, where its next name is in the tables' members, times two. */
  private int[] cursors = new int[16];

  private BinarySource(byte[] file, int start, BinaryTables tables, Bounds bounds) {
    super(file, start, tables, bounds);

    this.start = start;

    this.matched = new Shape[tables.starts.length];
  }

  static BinarySource of(byte[] file, Bounds bounds) {
    BinarySource head = new BinarySource(file, BinaryEnvelope.HEAD, BinaryTables.EMPTY, bounds);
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
  public int readRef() {
    return accept(BinaryTag.REF) ? index(ObjectHeader.MAX_NUMBER + 1) : ObjectHeader.NONE;
  }

  @Override
  public ObjectHeader beginObject() {
    int number = tag() - BinaryTag.SHORT_EXACT;
    if (number >= 0 && number < Math.min(BinaryTag.SHORT_SHAPES, matched.length)) {
      takeTag();
      return enterShape(number, EXACT);
    }
    return beginOtherObject();
  }

  @Override
  public boolean beginPlain(Shape shape) {
    int number = peekExact();
    if (number < 0
        || number >= Math.min(BinaryTag.SHORT_SHAPES, matched.length)
        || matched[number] != shape
        || !tables.headers[number].isPlain()) {
      return false;
    }
    takeTag();
    var unused = enterShape(number, EXACT);
    cursors[depth] = EXACT; // As after follows(): no member of the shape is left for nextName().
    return true;
  }

  @Override
  public int peekExact() {
    return tag() - BinaryTag.SHORT_EXACT;
  }

  @Override
  public void beginExact() {
    takeTag();
    enter();
  }

  private ObjectHeader beginOtherObject() {
    int ref = readRef();
    if (ref != ObjectHeader.NONE) {
      return new ObjectHeader(ObjectHeader.NONE, ref, null, null, 0);
    }
    int id = accept(BinaryTag.ID) ? index(ObjectHeader.MAX_NUMBER + 1) : ObjectHeader.NONE;
    int tag = tag();
    ObjectHeader header;
    if (tag == BinaryTag.OBJECT || tag == BinaryTag.EXACT) {
      pos++;
      header = enterShape(index(matched.length), tag == BinaryTag.EXACT ? EXACT : 0);
    } else if (BinaryTag.isShortExact(tag) && tag - BinaryTag.SHORT_EXACT < matched.length) {
      header = beginObject();
    } else {
      boolean otherValue = id == ObjectHeader.NONE && !BinaryTag.isShortExact(tag);
      throw otherValue ? expected("an object") : damaged("an object has no shape");
    }
    return id == ObjectHeader.NONE ? header : header.withId(id);
  }

  private ObjectHeader enterShape(int number, int exact) {
    enter();
    headerHint = number;
    if (depth >= cursors.length) {
      cursors = Arrays.copyOf(cursors, 2 * depth);
    }
    cursors[depth] = tables.starts[number] << 1 | exact;
    return tables.headers[number];
  }

  @Override
  public boolean hasShape(Shape wanted) {
    int shape = headerHint;
    if (matched[shape] != wanted) {
      if (!tables.matches(shape, wanted)) {
        return false;
      }
      matched[shape] = wanted;
    }
    return true;
  }

  @Override
  public boolean follows(Shape wanted) {
    if (!hasShape(wanted)) {
      return false;
    }
    cursors[depth] &= EXACT;
    return true;
  }

  @Override
  public int expect(MemberName name) {
    return accept(BinaryTag.ABSENT) ? ABSENT : PRESENT;
  }

  @Override
  public boolean nextIs(MemberName name) {
    int at = pos;
    if (!isExact() && tag() != BinaryTag.END && name.text().equals(nextName())) {
      return true;
    }
    pos = at;
    return false;
  }

  @Override
  public boolean endsHere() {
    return leaveIf(isExact() || accept(BinaryTag.END));
  }

  private boolean isExact() {
    return (cursors[depth] & EXACT) != 0;
  }

  @Override
  public @Nullable String nextName() {
    int index;
    while ((index = tables.members[cursors[depth] >> 1]) >= 0) {
      cursors[depth] += 2;
      if (!accept(BinaryTag.ABSENT)) {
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
    if (name.startsWith("@") && ObjectHeader.isKey(name)) {
      throw damaged("a member has the reserved name " + name);
    }
    return name;
  }

  @Override
  public boolean isSpeltAs(double value) {
    return tag() == BinaryTag.FLOAT64
        ? Double.compare(readDouble(), value) == 0
        : super.isSpeltAs(value);
  }

  /**
   * Copies only scalars. Names and objects are stored as indices into this file's tables, and an
   * array may contain either, so their bytes mean nothing in another file.
   */
  @Override
  public boolean copyEncoded(Sink sink) {
    Token token = peek();
    if (!(sink instanceof BinarySink)
        || sink.bounds.length() < bounds.length()
        || token == Token.OBJECT
        || token == Token.ARRAY
        || tag() == BinaryTag.NAME) {
      return false;
    }
    int from = pos;
    skipScalar();
    sink.append(buf, from, pos);
    return true;
  }

  @Override
  public void distrustHeaders() {
    // A binary object always has its header in front.
  }

  @Override
  public void endDocument() {
    if (pos != limit) {
      throw damaged("data follows the end");
    }
  }

  @Override
  public void skipObject() {
    if (beginObject().ref() == ObjectHeader.NONE) {
      while (nextName() != null) {
        skip();
      }
    }
  }
}
