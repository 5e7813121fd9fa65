package dev.tenon.serialization.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON in UTF-8, with comments and trailing commas.
 *
 * <p>It first assumes that the reserved keys of an object come before its members, as Tenon writes
 * them. On meeting one later it throws {@link Restart}, and from then on looks through each object.
 */
public final class JsonSource extends Source {
  private record SeenClass(int from, int to, Header header) {}

  private final int start;
  private final @Nullable SeenClass[] classes = new SeenClass[64];

  /** Whether the innermost container has had no element yet, so that no comma is due. */
  private boolean first;

  private boolean looksAhead;

  private JsonSource(byte[] buf, int start, int limit, Bounds bounds) {
    super(buf, start, limit, bounds);
    this.start = start;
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

  /** Returns the next byte that is neither space nor comment, without taking it; -1 at the end. */
  private int next() {
    int p = pos;
    if (p < limit) {
      int c = buf[p];
      if (c > '/' || c == '"' || c == ',') {
        return c;
      }
    }
    pos = JsonText.skipBlank(buf, p, limit);
    return pos < limit ? buf[pos] & 0xff : -1;
  }

  @Override
  public int position() {
    int unused = next();
    return pos;
  }

  @Override
  public void seek(int position, int depth) {
    this.pos = position;
    this.depth = depth;
    this.first = false;
  }

  @Override
  public Token peek() {
    int c = next();
    return switch (c) {
      case '{' -> Token.OBJECT;
      case '[' -> Token.ARRAY;
      case '"' -> Token.STRING;
      case 't' -> literal("true", Token.BOOLEAN);
      case 'f' -> literal("false", Token.BOOLEAN);
      case 'n' -> literal("null", Token.NULL);
      default -> {
        if (c != '-' && (c < '0' || c > '9')) {
          throw syntax("a value");
        }
        yield JsonNumbers.isInteger(buf, pos, limit) ? Token.INTEGER : Token.FLOAT;
      }
    };
  }

  private Token literal(String word, Token token) {
    for (int i = 0; i < word.length(); i++) {
      if (pos + i >= limit || buf[pos + i] != word.charAt(i)) {
        throw syntax("a value");
      }
    }
    return token;
  }

  @Override
  public boolean readNull() {
    if (next() == 'n' && peek() == Token.NULL) {
      pos += 4;
      return true;
    }
    return false;
  }

  @Override
  public boolean readBoolean() {
    int c = next();
    if (pos + 5 <= limit) {
      if (Bytes.getInt(buf, pos) == ('t' | 'r' << 8 | 'u' << 16 | 'e' << 24)) {
        pos += 4;
        return true;
      }
      if (c == 'f' && Bytes.getInt(buf, pos + 1) == ('a' | 'l' << 8 | 's' << 16 | 'e' << 24)) {
        pos += 5;
        return false;
      }
    }
    if (peek() != Token.BOOLEAN) {
      throw expected("true or false");
    }
    pos += c == 't' ? 4 : 5;
    return c == 't';
  }

  @Override
  public long readInteger(long min, long max) {
    boolean negative = next() == '-';
    byte[] b = buf;
    int from = negative ? pos + 1 : pos;
    int end = Math.min(limit, from + 20);
    int p = from;
    long value = 0;
    int c = 0;
    while (p < end && (c = b[p]) >= '0' && c <= '9') {
      value = value * 10 + (c - '0');
      p++;
    }
    // Up to 19 digits cannot wrap past the sign bit.
    if (p > from && p < end && value >= 0 && !continuesNumber(c)) {
      value = negative ? -value : value;
      if (value >= min && value <= max && (b[from] != '0' || p == from + 1)) {
        pos = p;
        return value;
      }
    }
    return convertInteger(min, max);
  }

  private static boolean continuesNumber(int c) {
    return c == '.' || (c | 0x20) == 'e';
  }

  @Override
  public double readDouble() {
    boolean negative = next() == '-';
    byte[] b = buf;
    int from = negative ? pos + 1 : pos;
    int end = Math.min(limit, from + 24);
    int p = from;
    long digits = 0;
    int c = 0;
    while (p < end && (c = b[p]) >= '0' && c <= '9') {
      digits = digits * 10 + (c - '0');
      p++;
    }
    int whole = p - from;
    int fraction = 0;
    if (c == '.') {
      int point = ++p;
      while (p < end && (c = b[p]) >= '0' && c <= '9') {
        digits = digits * 10 + (c - '0');
        p++;
      }
      fraction = p == point ? 99 : p - point;
    }
    if (whole > 0
        && whole + fraction <= 19
        && p < end
        && digits >= 0
        && !continuesNumber(c)
        && (b[from] != '0' || whole == 1)) {
      double value = JsonNumbers.scale(digits, fraction);
      if (!Double.isNaN(value)) {
        pos = p;
        return negative ? -value : value;
      }
    }
    return convertDouble();
  }

  @Override
  public String readNumber() {
    Token token = peek();
    if (token != Token.INTEGER && token != Token.FLOAT) {
      throw expected("a number");
    }
    int from = pos;
    pos = JsonNumbers.end(buf, from, limit);
    return Bytes.latin1(buf, from, pos - from);
  }

  @Override
  public String readString() {
    if (next() != '"') {
      throw expected("a string");
    }
    int from = pos + 1;
    int p = JsonStrings.endOfPlain(buf, from, limit);
    if (p < limit && buf[p] == '"') {
      checkLength(p - from);
      pos = p + 1;
      return Bytes.latin1(buf, from, p - from);
    }
    return readEscapedString();
  }

  private String readEscapedString() {
    int end = JsonStrings.end(buf, pos, limit);
    String text = JsonStrings.decode(buf, pos + 1, end - 1);
    checkLength(text.length());
    pos = end;
    return text;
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
    if (next() != '{' || !matches(Name.REF, pos + 1)) {
      return Header.NONE;
    }
    int from = pos + 1 + Name.REF.length();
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
    return Header.NONE;
  }

  @Override
  public Header beginObject() {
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
      return Header.PLAIN;
    }
    Header ofClass = readLoneClass();
    return ofClass != null ? ofClass : readHeader(brace);
  }

  /** The short cut for a compact header that names a class and nothing else. */
  private @Nullable Header readLoneClass() {
    int from = pos + Name.CLASS.length() + 1;
    if (!matches(Name.CLASS, pos) || from >= limit || buf[from - 1] != '"') {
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
      seen = new SeenClass(from, to, Header.of(Bytes.latin1(buf, from, to - from), 0));
      classes[slot] = seen;
    }
    pos = to + 1;
    first = false;
    return seen.header;
  }

  private boolean reservedKeyAt(int p) {
    return p + 1 < limit && buf[p + 1] == '@';
  }

  private Header readHeader(int brace) {
    int inside = depth;
    int id = Header.NONE;
    int ref = Header.NONE;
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
          repeated = id != Header.NONE;
          id = (int) readInteger(0, Header.MAX_NUMBER);
        }
        case "@ref" -> {
          repeated = ref != Header.NONE;
          ref = (int) readInteger(0, Header.MAX_NUMBER);
        }
        case "@version" -> {
          repeated = version != 0;
          version = (int) readInteger(1, Header.MAX_NUMBER);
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
      } else if (!Header.isKey(key)) {
        skip();
      }
    }
    boolean described = id != Header.NONE || version != 0 || classId != null || typeId != null;
    if (ref == Header.NONE) {
      seek(resume, inside);
      first = resumeFirst;
    } else if (members || described) {
      throw Fault.inValue(
          brace, "\"@ref\" must stand alone: edit the object that has \"@id\": " + ref);
    }
    return described || ref != Header.NONE
        ? new Header(id, ref, classId, typeId, version)
        : Header.PLAIN;
  }

  @Override
  public boolean follows(Shape shape) {
    return true;
  }

  @Override
  public int expect(Name name) {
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

  private int expectAfterBlank(Name name) {
    int c = next();
    if (c == '}') {
      return ABSENT;
    }
    if (!first && c != ',') {
      return OTHER;
    }
    int p = first ? pos : JsonText.skipBlank(buf, pos + 1, limit);
    if (!matches(name, p)) {
      return OTHER;
    }
    pos = p + name.length();
    first = false;
    return PRESENT;
  }

  private boolean matches(Name name, int p) {
    if (name.length() <= 16 && p + 16 <= limit) {
      return (Bytes.getLong(buf, p) & name.lowMask()) == name.low()
          && (Bytes.getLong(buf, p + 8) & name.highMask()) == name.high();
    }
    int end = p + name.length();
    return end <= limit && Arrays.equals(buf, p, end, name.json(), 0, name.length());
  }

  @Override
  public boolean nextIs(Name name) {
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
      if (!key.startsWith("@") || !Header.isKey(key)) {
        return key;
      }
      distrustHeaders();
      skip();
    }
    return null;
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
  public void distrustHeaders() {
    if (!looksAhead) {
      looksAhead = true;
      throw new Restart();
    }
  }

  @Override
  public void endDocument() {
    if (next() != -1) {
      throw Fault.fatal(pos, "text after the end of the document: remove it");
    }
  }

  @Override
  public void copyScalar(Sink sink) {
    switch (peek()) {
      case BOOLEAN -> sink.writeBoolean(readBoolean());
      case INTEGER, FLOAT -> sink.writeNumber(readNumber());
      case STRING -> sink.writeString(readString());
      default -> {
        skipScalar();
        sink.writeNull();
      }
    }
  }

  @Override
  void skipScalar() {
    pos =
        switch (buf[pos]) {
          case '"' -> JsonStrings.end(buf, pos, limit);
          case 't', 'n' -> pos + 4;
          case 'f' -> pos + 5;
          default -> JsonNumbers.end(buf, pos, limit);
        };
  }

  @Override
  void skipObject() {
    for (beginRawObject(); advance('}'); skip()) {
      if (next() != '"') {
        throw syntax(JsonText.KEY);
      }
      pos = JsonStrings.end(buf, pos, limit);
      colon();
    }
  }

  private Fault syntax(String expected) {
    return JsonText.unexpected(buf, start, pos, limit, expected);
  }
}
