package dev.tenon.serialization.internal.json;

import dev.tenon.serialization.internal.encoding.Bounds;
import dev.tenon.serialization.internal.encoding.Bytes;
import dev.tenon.serialization.internal.encoding.Fault;
import dev.tenon.serialization.internal.encoding.JsonStrings;
import dev.tenon.serialization.internal.encoding.MemberName;
import dev.tenon.serialization.internal.encoding.ObjectHeader;
import dev.tenon.serialization.internal.encoding.RestartRead;
import dev.tenon.serialization.internal.encoding.Shape;
import dev.tenon.serialization.internal.encoding.Sink;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON in UTF-8, with comments and trailing commas.
 *
 * <p>It first assumes that the reserved keys of an object come before its members, as Tenon writes
 * them. On meeting one later it throws {@link RestartRead}, and from then on looks through each
 * object.
 */
public final class JsonSource extends JsonScalars {
  private record SeenClass(int from, int to, ObjectHeader header) {}

  private final @Nullable SeenClass[] classes = new SeenClass[64];

  /** Whether the innermost container has had no element yet, so that no comma is due. */
  private boolean first;

  private boolean looksAhead;

  private JsonSource(byte[] buf, int start, int limit, Bounds bounds) {
    super(buf, start, limit, bounds);
  }

  /** Returns a source for text in any Unicode encoding. */
  public static JsonSource of(byte[] bytes, Bounds bounds) {
    byte[] utf8 = JsonText.toUtf8(bytes);
    return new JsonSource(utf8, JsonText.startOf(utf8), utf8.length, bounds);
  }

  @Override
  public JsonSource fork() {
    return over(buf);
  }

  @Override
  public JsonSource detach(byte[] foreign) {
    return over(buf == foreign ? buf.clone() : buf);
  }

  private JsonSource over(byte[] bytes) {
    JsonSource fork = new JsonSource(bytes, start, limit, bounds);
    fork.looksAhead = looksAhead;
    return fork;
  }

  @Override
  public void seek(int position, int depth) {
    this.pos = position;
    this.depth = depth;
    this.first = false;
  }

  @Override
  public void beginArray() {
    if (next() != '[') {
      throw expected("an array");
    }
    pos++;
    enter();
    first = true;
  }

  @Override
  public boolean nextElement() {
    return advance(']');
  }

  /** Moves to the next element or key, or else out of the container. */
  private boolean advance(char close) {
    int c = next();
    if (first) {
      first = false;
    } else if (c == ',') {
      pos++;
      c = next();
    } else if (c != close) {
      throw syntax("',' or '" + close + "'");
    }
    if (c == close) {
      pos++;
      depth--;
      return false;
    }
    return true;
  }

  @Override
  public int readRef() {
    if (next() != '{' || !matches(MemberName.REF, pos + 1)) {
      return ObjectHeader.NONE;
    }
    int from = pos + 1 + MemberName.REF.length();
    int end = Math.min(limit, from + 10);
    int id = 0;
    for (int p = from; p < end; p++) {
      int c = buf[p];
      if (c == '}' && p > from && (buf[from] != '0' || p == from + 1) && !isAtMaxDepth()) {
        pos = p + 1;
        return id;
      }
      if (c < '0' || c > '9') {
        break;
      }
      id = id * 10 + (c - '0');
    }
    return ObjectHeader.NONE;
  }

  @Override
  public ObjectHeader beginObject() {
    if (next() != '{') {
      throw expected("an object");
    }
    int brace = pos++;
    enter();
    first = true;
    if (looksAhead) {
      return readHeader(brace);
    }
    if (!reservedKeyAt(position())) {
      return ObjectHeader.PLAIN;
    }
    ObjectHeader ofClass = readLoneClass();
    return ofClass != null ? ofClass : readHeader(brace);
  }

  @Override
  public boolean beginPlain(Shape shape) {
    int brace = pos;
    if (looksAhead || next() != '{') {
      return false;
    }
    pos++;
    if (next() != '"' || reservedKeyAt(pos)) {
      pos = brace;
      return false;
    }
    enter();
    first = true;
    return true;
  }

  /** The short cut for a compact header that names a class and nothing else. */
  private @Nullable ObjectHeader readLoneClass() {
    int from = pos + MemberName.CLASS.length() + 1;
    if (!matches(MemberName.CLASS, pos) || from >= limit || buf[from - 1] != '"') {
      return null;
    }
    int to = JsonStrings.endOfPlain(buf, from, limit);
    if (to + 3 >= limit
        || buf[to] != '"'
        || buf[to + 1] != ','
        || buf[to + 2] != '"'
        || reservedKeyAt(to + 2)) {
      return null;
    }
    int slot = (Long.hashCode(Bytes.getLong(buf, to - 8)) * 0x9e3779b9) >>> 26;
    SeenClass seen = classes[slot];
    if (seen == null || !Arrays.equals(buf, from, to, buf, seen.from, seen.to)) {
      checkLength(to - from);
      seen = new SeenClass(from, to, ObjectHeader.of(Bytes.latin1(buf, from, to - from), 0));
      classes[slot] = seen;
    }
    pos = to + 1;
    first = false;
    headerHint = slot;
    return seen.header;
  }

  private boolean reservedKeyAt(int p) {
    return p + 1 < limit && buf[p + 1] == '@';
  }

  private ObjectHeader readHeader(int brace) {
    int inside = depth;
    int id = ObjectHeader.NONE;
    int ref = ObjectHeader.NONE;
    int version = 0;
    String classId = null;
    String typeId = null;
    boolean members = false;
    int resume = pos;
    boolean resumeFirst = true;
    while (advance('}')) {
      if (!looksAhead && !reservedKeyAt(pos)) {
        members = true;
        break;
      }
      String key = readKey();
      int at = position();
      boolean repeated;
      switch (key) {
        case "@id" -> {
          repeated = id != ObjectHeader.NONE;
          id = (int) readInteger(0, ObjectHeader.MAX_NUMBER);
        }
        case "@ref" -> {
          repeated = ref != ObjectHeader.NONE;
          ref = (int) readInteger(0, ObjectHeader.MAX_NUMBER);
        }
        case "@version" -> {
          repeated = version != 0;
          version = (int) readInteger(1, ObjectHeader.MAX_NUMBER);
        }
        case "@class" -> {
          repeated = classId != null;
          classId = readString();
        }
        case "@type" -> {
          repeated = typeId != null;
          typeId = readString();
        }
        default -> {
          repeated = false;
          members = true;
        }
      }
      if (repeated) {
        throw duplicateKey(at, key);
      }
      if (!members) {
        resume = pos;
        resumeFirst = false;
      } else if (!looksAhead) {
        break;
      } else if (!ObjectHeader.isKey(key)) {
        skip();
      }
    }
    boolean described =
        id != ObjectHeader.NONE || version != 0 || classId != null || typeId != null;
    if (ref == ObjectHeader.NONE) {
      seek(resume, inside);
      first = resumeFirst;
    } else if (members || described) {
      throw Fault.inValue(
          brace, "\"@ref\" must stand alone: edit the object that has \"@id\": " + ref);
    }
    return described || ref != ObjectHeader.NONE
        ? new ObjectHeader(id, ref, classId, typeId, version)
        : ObjectHeader.PLAIN;
  }

  @Override
  public boolean follows(Shape shape) {
    return true;
  }

  @Override
  public int expect(MemberName name) {
    int p = pos;
    if (!first && (p >= limit || buf[p++] != ',')) {
      return expectAfterBlank(name);
    }
    if (matches(name, p)) {
      pos = p + name.length();
      first = false;
      return PRESENT;
    }
    return expectAfterBlank(name);
  }

  private int expectAfterBlank(MemberName name) {
    int c = next();
    if (c == '}') {
      return ABSENT;
    }
    if (!first && c != ',') {
      return OTHER;
    }
    int p = first ? pos : afterBlank(pos + 1);
    if (!matches(name, p)) {
      return OTHER;
    }
    pos = p + name.length();
    first = false;
    return PRESENT;
  }

  private boolean matches(MemberName name, int p) {
    if (name.length() <= 24 && p + 24 <= limit) {
      return (Bytes.getLong(buf, p) & name.lowMask()) == name.low()
          && (name.length() <= 8 || (Bytes.getLong(buf, p + 8) & name.highMask()) == name.high())
          && (name.length() <= 16 || Bytes.getLong(buf, p + name.length() - 8) == name.last());
    }
    int end = p + name.length();
    return end <= limit && Arrays.equals(buf, p, end, name.json(), 0, name.length());
  }

  @Override
  public boolean nextIs(MemberName name) {
    return expect(name) == PRESENT;
  }

  @Override
  public boolean endsHere() {
    if (next() != '}') {
      return false;
    }
    pos++;
    depth--;
    first = false;
    return true;
  }

  @Override
  public @Nullable String nextName() {
    while (advance('}')) {
      String key = readKey();
      if (!key.startsWith("@") || !ObjectHeader.isKey(key)) {
        return key;
      }
      distrustHeaders();
      skip();
    }
    return null;
  }

  @Override
  public @Nullable String nextName(MemberName likely) {
    return expect(likely) == PRESENT ? likely.text() : nextName();
  }

  /** Enters an object whose keys, reserved or not, are all read with {@link #nextKey()}. */
  public void beginRawObject() {
    if (next() != '{') {
      throw expected("an object");
    }
    pos++;
    enter();
    first = true;
  }

  public @Nullable String nextKey() {
    return advance('}') ? readKey() : null;
  }

  private String readKey() {
    if (next() != '"') {
      throw syntax(JsonText.KEY);
    }
    String key = readString();
    colon();
    return key;
  }

  private void colon() {
    if (next() != ':') {
      throw syntax("':'");
    }
    pos++;
  }

  @Override
  public boolean checkPlain() {
    int from = position();
    int outside = depth;
    if (checkContainer()) {
      return true;
    }
    seek(from, outside);
    return false;
  }

  /** Two words serve as a Bloom filter of an object's keys, which saves making a string of each. */
  private boolean checkContainer() {
    boolean isObject = next() == '{';
    pos++;
    enter();
    first = true;
    long seenLow = 0;
    long seenHigh = 0;
    for (long count = 1; advance(isObject ? '}' : ']'); count++) {
      checkLength(count);
      if (isObject) {
        int end = next() == '"' ? JsonStrings.endOfPlain(buf, pos + 1, limit) : limit;
        if (end >= limit || buf[end] != '"' || buf[pos + 1] == '@' || end - pos > bounds.length()) {
          return false;
        }
        int hash =
            ((end - pos) + 31 * (buf[pos + 1] + 31 * (buf[end - 1] + 31 * buf[(pos + end) >>> 1])))
                * 0x9e3779b9;
        long low = 1L << (hash >>> 26);
        long high = 1L << (hash >>> 20);
        if ((seenLow & low) != 0 && (seenHigh & high) != 0) {
          return false;
        }
        seenLow |= low;
        seenHigh |= high;
        pos = end + 1;
        colon();
      }
      if (!checkScalar() && !checkContainer()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Gives up at a reserved key, which the caller must handle, and at a comment, which needs the
   * parser.
   */
  @Override
  public boolean copyEncoded(Sink sink) {
    if (!(sink instanceof JsonSink json) || sink.bounds.length() < bounds.length()) {
      return false;
    }
    byte[] b = buf;
    int from = position();
    int p = from;
    int open = 0;
    boolean isCompact = true;
    do {
      byte c = b[p++];
      if (c == '"') {
        if (b[p] == '@' || b[p] == '\\') {
          return false;
        }
        p = JsonStrings.end(b, p - 1, limit);
      } else if (c == '[' || c == '{') {
        if (sink.depth() + ++open > sink.bounds.depth()) {
          return false;
        }
      } else if (c == ']' || c == '}') {
        isCompact &= b[p - 2] != ',';
        open--;
      } else if (c == '/') {
        return false;
      } else if (c <= ' ') {
        isCompact = false;
      } else {
        while (open == 0 && p < limit && isInWord(b[p])) {
          p++;
        }
      }
    } while (open > 0);
    json.writeEncoded(b, from, p, isCompact);
    pos = p;
    return true;
  }

  /** Tells whether a byte can be part of a number or a literal. */
  private static boolean isInWord(byte c) {
    return c > ' ' && c != ',' && c != '}' && c != ']' && c != '/';
  }

  @Override
  public void distrustHeaders() {
    if (!looksAhead) {
      looksAhead = true;
      throw new RestartRead();
    }
  }

  @Override
  public void endDocument() {
    if (next() != -1) {
      throw Fault.fatal(pos, "text after the end of the document: remove it");
    }
  }

  @Override
  public void skipObject() {
    for (beginRawObject(); advance('}'); skip()) {
      if (next() != '"') {
        throw syntax(JsonText.KEY);
      }
      pos = JsonStrings.end(buf, pos, limit);
      colon();
    }
  }
}
