package dev.tenon.serialization;

import dev.tenon.serialization.internal.Text;
import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Guesses which name was meant. */
final class Spelling {
  private Spelling() {}

  /** Returns {@code (did you mean "name"?)} with a space before it, or nothing. */
  static String hint(String written, Collection<String> names) {
    String best = nearest(written, names);
    return best == null ? "" : " (did you mean " + Text.quote(best) + "?)";
  }

  /** Returns {@code (is "key" misspelt?)} with a space before it, or nothing. */
  static String culprit(String missing, Collection<String> written) {
    String best = nearest(missing, written);
    return best == null ? "" : " (is " + Text.quote(best) + " misspelt?)";
  }

  private static @Nullable String nearest(String written, Collection<String> names) {
    String best = null;
    int least = Math.min(3, 1 + written.length() / 4) + 1;
    for (String name : names) {
      int distance =
          Math.abs(name.length() - written.length()) >= least
              ? least
              : distance(written.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
      if (distance < least && distance < name.length()) {
        least = distance;
        best = name;
      }
    }
    return best;
  }

  /** Counts the insertions, deletions, changes and swaps of neighbours between two words. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
