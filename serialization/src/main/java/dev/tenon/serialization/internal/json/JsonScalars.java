package dev.tenon.serialization.internal.json;

import dev.tenon.serialization.internal.encoding.Bounds;
import dev.tenon.serialization.internal.encoding.Bytes;
import dev.tenon.serialization.internal.encoding.Fault;
import dev.tenon.serialization.internal.encoding.JsonStrings;
import dev.tenon.serialization.internal.encoding.Sink;
import dev.tenon.serialization.internal.encoding.Source;
import dev.tenon.serialization.internal.encoding.Token;

/** The part of {@link JsonSource} that reads the values which are no containers. */
public abstract sealed class JsonScalars extends Source permits JsonSource {
  /** Where the text starts. */
  final int start;

  private boolean hasPassedComment;

  JsonScalars(byte[] buf, int start, int limit, Bounds bounds) {
    super(buf, start, limit, bounds);
    this.start = start;
  }

  /** Returns the next byte that is neither space nor comment, without taking it; -1 at the end. */
  final int next() {
    int p = pos;
    if (p < limit) {
      int c = buf[p];
      if (c > '/' || c == '"' || c == ',') {
        return c;
      }
    }
    pos = afterBlank(p);
    return pos < limit ? buf[pos] & 0xff : -1;
  }

  /** Returns the position after any blank space and comments. */
  final int afterBlank(int from) {
    int p = JsonText.skipSpace(buf, from, limit);
    if (JsonText.isComment(buf, p, limit)) {
      hasPassedComment = true;
      return JsonText.skipBlank(buf, p, limit);
    }
    return p;
  }

  @Override
  public final boolean hasPassedComment() {
    return hasPassedComment;
  }

  @Override
  public int position() {
    int unused = next();
    return pos;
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
    // Most integers have no sign and at most 15 digits. Two words give those without a loop.
    int from = pos;
    if (from + 16 <= limit) {
      long first = Bytes.getLong(buf, from);
      int count = JsonNumbers.leadingDigits(first);
      long value = JsonNumbers.valueOf(first, count);
      if (count == 8) {
        long second = Bytes.getLong(buf, from + 8);
        int more = JsonNumbers.leadingDigits(second);
        value = JsonNumbers.append(value, second, more);
        count += more;
      }
      if (count > 0
          && count < 16
          && !continuesNumber(buf[from + count])
          && ((byte) first != '0' || count == 1)
          && value >= min
          && value <= max) {
        pos = from + count;
        return value;
      }
    }
    return readAnyInteger(min, max);
  }

  private long readAnyInteger(long min, long max) {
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

  @Override
  public boolean checkScalar() {
    int c = next();
    if (c >= '0' && c <= '9') {
      pos = JsonNumbers.end(buf, pos, limit);
      return true;
    }
    int end = c == '"' ? JsonStrings.endOfPlain(buf, pos + 1, limit) : limit;
    if (end < limit && buf[end] == '"') {
      checkLength(end - pos - 1);
      pos = end + 1;
      return true;
    }
    return c != '[' && c != '{' && super.checkScalar();
  }

  private String readEscapedString() {
    int end = JsonStrings.end(buf, pos, limit);
    String text = JsonStrings.decode(buf, pos + 1, end - 1);
    checkLength(text.length());
    pos = end;
    return text;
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
  public void skipScalar() {
    pos =
        switch (buf[pos]) {
          case '"' -> JsonStrings.end(buf, pos, limit);
          case 't', 'n' -> pos + 4;
          case 'f' -> pos + 5;
          default -> JsonNumbers.end(buf, pos, limit);
        };
  }

  final Fault syntax(String expected) {
    return JsonText.unexpected(buf, start, pos, limit, expected);
  }
}
