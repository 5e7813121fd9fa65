package dev.tenon.kernel.internal;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Finds what a misspelt name was probably meant to be. */
public final class Suggestions {
  private static final int MOST = 3;
  private static final int LONGEST = 256;

  private Suggestions() {}

  /** Returns {@code "; did you mean a or b?"}, or the empty string if nothing is near. */
  public static String didYouMean(String wrong, Iterable<?> candidates) {
    List<String> nearest = nearest(wrong, candidates);
    return nearest.isEmpty()
        ? ""
        : nearest.stream().collect(joining(" or ", "; did you mean ", "?"));
  }

  /** Returns up to three of the candidates that are nearest to {@code wrong}, if they are near. */
  public static List<String> nearest(String wrong, Iterable<?> candidates) {
    if (wrong.length() > LONGEST) {
      return List.of();
    }
    String typed = wrong.toLowerCase(Locale.ROOT);
    // A long shared prefix makes dotted names look alike, so the last part sets the tolerance.
    int best = Math.min(3, (lastPart(typed).length() + 2) / 3);
    List<String> nearest = new ArrayList<>();
    for (Object candidate : candidates) {
      String name = candidate.toString().toLowerCase(Locale.ROOT);
      int distance = Math.abs(name.length() - typed.length()) > 3 ? 4 : distance(typed, name);
      if (distance > 1 && lastPart(name).equals(lastPart(typed))) {
        distance = 1;
      }
      if (distance < best) {
        best = distance;
        nearest.clear();
      }
      if (distance == best) {
        nearest.add(candidate.toString());
      }
    }
    return nearest.stream().sorted().limit(MOST).toList();
  }

  private static String lastPart(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  /** Counts the insertions, deletions, replacements and swaps of neighbours from a to b. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
