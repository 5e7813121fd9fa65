package dev.tenon.host;

import java.util.ArrayList;
import java.util.List;

/**
 * A line of the shell, split into words.
 *
 * @param endsWithAmpersand whether the last word is an {@code &} without quotes
 */
record Words(List<String> all, boolean endsWithAmpersand) {
  /**
   * Quotes of either kind keep spaces, and {@code #} starts a comment. A backslash escapes only a
   * space or a quote, so that Windows paths need no doubling.
   *
   * @throws WrongCall if a quote is not closed, or a space only looks like one
   */
  static Words of(String line) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    boolean inWord = false;
    boolean ampersand = false;
    char quote = 0;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      boolean escapes =
          c == '\\'
              && quote != '\''
              && i + 1 < line.length()
              && (quote == 0 ? " \"'" : "\"").indexOf(line.charAt(i + 1)) >= 0;
      if (escapes) {
        word.append(line.charAt(++i));
      } else if (quote != 0 ? c == quote : c == '"' || c == '\'') {
        quote = quote == 0 ? c : 0;
      } else if (quote == 0 && c == '#' && !inWord) {
        break;
      } else if (quote == 0 && Character.isWhitespace(c)) {
        if (inWord) {
          words.add(word.toString());
          word.setLength(0);
        }
        inWord = false;
        continue;
      } else if (quote == 0 && Character.isSpaceChar(c)) {
        throw new WrongCall(
            "column %d has a no-break space: type a plain one, or quote the word".formatted(i + 1));
      } else {
        word.append(c);
      }
      ampersand = !inWord && c == '&';
      inWord = true;
    }
    if (quote != 0) {
      throw new WrongCall("the quote " + quote + " is not closed");
    }
    if (inWord) {
      words.add(word.toString());
    }
    return new Words(words, ampersand);
  }
}
