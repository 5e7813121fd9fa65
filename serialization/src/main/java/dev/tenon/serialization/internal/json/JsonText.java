package dev.tenon.serialization.internal.json;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.serialization.internal.encoding.Bytes;
import dev.tenon.serialization.internal.encoding.Fault;
import dev.tenon.serialization.internal.encoding.JsonStrings;
import dev.tenon.serialization.internal.encoding.MessageText;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Locale;

/** JSON as people save it: encodings, blank space, comments, and what they get wrong. */
final class JsonText {
  static final String KEY = "a key in double quotes";

  private JsonText() {}

  /** Recodes UTF-16 and UTF-32, known by a byte-order mark or by the zeros of an ASCII start. */
  static byte[] toUtf8(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    if (charset.equals(UTF_8)) {
      return bytes;
    }
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString().getBytes(UTF_8);
    } catch (CharacterCodingException e) {
      throw Fault.fatal(
          Fault.NOWHERE, "the file starts as " + charset + " text, but is cut off or is not text");
    }
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 4) {
      return UTF_8;
    }
    int head = Bytes.getInt(bytes, 0);
    if (head == 0) {
      return UTF_8;
    }
    if ((head & 0xffff) == 0 || head >>> 16 == 0) {
      return Charset.forName(head >>> 16 == 0 ? "UTF-32LE" : "UTF-32BE");
    }
    if ((head & 0xffff) == 0xfffe || bytes[0] == 0) {
      return UTF_16BE;
    }
    return (head & 0xffff) == 0xfeff || bytes[1] == 0 ? UTF_16LE : UTF_8;
  }

  /** Returns the position after any byte-order marks. */
  static int startOf(byte[] utf8) {
    int p = 0;
    while (p + 3 <= utf8.length
        && utf8[p] == (byte) 0xef
        && utf8[p + 1] == (byte) 0xbb
        && utf8[p + 2] == (byte) 0xbf) {
      p += 3;
    }
    return p;
  }

  /** Returns the position after any blank space and comments. */
  static int skipBlank(byte[] buf, int from, int limit) {
    int p = skipSpace(buf, from, limit);
    while (isComment(buf, p, limit)) {
      p = skipSpace(buf, skipComment(buf, p, limit), limit);
    }
    return p;
  }

  static int skipSpace(byte[] buf, int from, int limit) {
    int p = from;
    while (p < limit && (buf[p] == ' ' || buf[p] == '\n' || buf[p] == '\t' || buf[p] == '\r')) {
      p++;
    }
    return p;
  }

  static boolean isComment(byte[] buf, int p, int limit) {
    return p + 1 < limit && buf[p] == '/' && (buf[p + 1] == '/' || buf[p + 1] == '*');
  }

  static int skipComment(byte[] buf, int from, int limit) {
    int p = from + 2;
    if (buf[from + 1] == '/') {
      while (p < limit && buf[p] != '\n' && buf[p] != '\r') {
        p++;
      }
      return p;
    }
    for (; p + 1 < limit; p++) {
      if (buf[p] == '*' && buf[p + 1] == '/') {
        return p + 2;
      }
    }
    throw Fault.fatal(from, "this comment is never closed: end it with */");
  }

  /** Returns the fault for what stands at {@code p}, with the likely cause. */
  static Fault unexpected(byte[] buf, int start, int p, int limit, String expected) {
    if (p >= limit) {
      return Fault.fatal(
          p,
          skipBlank(buf, start, limit) == limit
              ? "the document is empty"
              : "expected " + expected + ", but the document ends: it is incomplete");
    }
    if (expected.equals(KEY)
        && p - 2 >= start
        && isDigit(buf[p])
        && buf[p - 1] == ','
        && isDigit(buf[p - 2])) {
      return Fault.fatal(p - 1, "a number has a decimal comma: write a point, as in 1.5");
    }
    int end = p;
    while (end < limit && end < p + 40 && Character.isLetterOrDigit(buf[end])) {
      end++;
    }
    int c = buf[p] >= 0 ? buf[p] : JsonStrings.codePointAt(buf, p, limit);
    String found = end > p ? Bytes.latin1(buf, p, end - p) : Character.toString(c);
    String code = c > '~' ? String.format(Locale.ROOT, " (U+%04X)", c) : "";
    return Fault.fatal(
        p,
        "expected "
            + expected
            + ", found '"
            + MessageText.printable(found)
            + "'"
            + code
            + hint(found));
  }

  private static String hint(String found) {
    return switch (found) {
      case "'", "\u2018", "\u2019", "\u201c", "\u201d", "\u201e" -> ": use straight double quotes";
      case "NaN", "Infinity" -> ": put it in quotes, as \"NaN\", \"Infinity\" or \"-Infinity\"";
      case "True", "False", "TRUE", "FALSE", "NULL", "Null" -> ": write it in lower case";
      case "\u00a0" -> ": replace this no-break space with a space";
      case "`" -> ": remove the Markdown fence around the document";
      case "#" -> ": comments start with //";
      default -> "";
    };
  }

  private static boolean isDigit(byte c) {
    return c >= '0' && c <= '9';
  }
}
