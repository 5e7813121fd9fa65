package dev.tenon.plugins.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.semver4j.Semver;
import org.semver4j.range.Range;
import org.semver4j.range.RangeList;
import org.semver4j.range.RangeListFactory;

/**
 * Any range, as Semver4j reads it.
 *
 * <p>Semver4j gets one comparison at a time. Given a whole range, it skips the words that it does
 * not know and ignores the upper bound of {@code [1.0,2.0)}, so a mistake would accept too much.
 * Nor does it get carets: its {@code ^0} accepts every version, and its {@code ^0.0} none.
 */
final class SemverRange implements VersionRange {
  private static final Pattern INTERVAL =
      Pattern.compile("([\\[(\\]])([^,]*)(?:,([^,]*))?([\\])\\[])");
  private static final Pattern ALTERNATIVE =
      Pattern.compile("\\|\\||(?<=[\\])])\\s*,\\s*(?=[\\[(])");
  private static final Pattern HYPHEN = Pattern.compile("(\\S+)\\s+-\\s+(\\S+)");

  /** What would pass for a pre-release, but is meant otherwise: 1.x.3, 1.2.3.x, 1.0-2.0. */
  private static final Pattern NO_BOUND =
      Pattern.compile("v?[\\d.]+(?:[xX](?:[-._].*)?|-\\d{1,4}(?:\\.[\\dxX]+)+)");

  private static final Pattern COMPARISON =
      Pattern.compile("\\G(\\^|~|[<>]=?|=|)\\s*([\\w.*+-]++)(?:$|\\s*+,?\\s*+(?<=[\\s,])(?!$))");
  private static final Pattern NUMBERS =
      Pattern.compile("\\d{1,9}(\\.\\d{1,9}(\\.[xX*+])?|(\\.[xX*+]){0,2})");

  /** The pre-release that comes before all others. */
  private static final String LOWEST = "0";

  private final String text;
  private final List<List<Comparison>> alternatives = new ArrayList<>();

  /** A pre-release counts as its release, unless the comparison itself names a pre-release. */
  private record Comparison(RangeList range, boolean namesPreRelease) {
    boolean accepts(Version version) {
      return range.isSatisfiedBy(
          new Semver(namesPreRelease ? version.semantic() : version.release()));
    }
  }

  private SemverRange(String text) {
    this.text = text;
    for (String alternative : ALTERNATIVE.split(text, -1)) {
      alternatives.add(comparisons(withoutInterval(alternative.strip()).strip()));
    }
  }

  static SemverRange of(String text) {
    SemverRange range;
    try {
      range = new SemverRange(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a version range: write it like ^1.2, >=1.2 <3 or [1.2,3)");
    }
    for (List<Comparison> alternative : range.alternatives) {
      if (!isSatisfiable(alternative)) {
        throw new IllegalArgumentException(
            "\"%s\" has bounds that no version fits: put the lower first, and || between alternatives"
                .formatted(text));
      }
    }
    return range;
  }

  /** If any version fits, then so does one at a bound, just above one, or at the very bottom. */
  private static boolean isSatisfiable(List<Comparison> all) {
    for (Comparison comparison : all) {
      for (Range range : comparison.range.get().get(0)) {
        Semver bound = range.getRangeVersion();
        int major = bound.getMajor();
        int minor = bound.getMinor();
        int patch = bound.getPatch();
        String preRelease = String.join(".", bound.getPreRelease());
        if (fits(all, new Version("", major, minor, patch, preRelease))
            || fits(all, new Version("", major, minor, patch, LOWEST))
            || fits(all, new Version("", major, minor, patch + 1, LOWEST))
            || (!preRelease.isEmpty()
                && fits(all, new Version("", major, minor, patch, preRelease + "." + LOWEST)))) {
          return true;
        }
      }
    }
    return fits(all, new Version("", 0, 0, 0, LOWEST));
  }

  private static boolean fits(List<Comparison> all, Version version) {
    for (Comparison comparison : all) {
      if (!comparison.accepts(version)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean accepts(Version version) {
    for (List<Comparison> alternative : alternatives) {
      if (fits(alternative, version)) {
        return true;
      }
    }
    return false;
  }

  private static String withoutInterval(String range) {
    Matcher hyphen = HYPHEN.matcher(range);
    if (hyphen.matches()) {
      return ">=" + hyphen.group(1) + " <=" + hyphen.group(2);
    }
    Matcher interval = INTERVAL.matcher(range);
    if (!interval.matches()) {
      return range;
    }
    String low = interval.group(2);
    String high = interval.group(3) != null ? interval.group(3) : low;
    return bound(interval.group(1).equals("[") ? ">=" : ">", low)
        + bound(interval.group(4).equals("]") ? "<=" : "<", high);
  }

  private static String bound(String operator, String version) {
    return version.isBlank() ? "" : " " + operator + exact(version.strip());
  }

  private static String exact(String version) {
    if (NO_BOUND.matcher(version).matches()) {
      throw new IllegalArgumentException(version);
    }
    return Version.of(version).semantic();
  }

  private static List<Comparison> comparisons(String range) {
    List<Comparison> all = new ArrayList<>();
    Matcher next = COMPARISON.matcher(range);
    int end = 0;
    while (next.find()) {
      String operand = normalized(next.group(2));
      if (next.group(1).equals("^")) {
        all.add(comparison(">=", operand));
        all.add(comparison("<=", fixedByCaret(operand)));
      } else {
        all.add(comparison(next.group(1), operand));
      }
      end = next.end();
    }
    if (all.isEmpty() || end < range.length()) {
      throw new IllegalArgumentException(range);
    }
    return all;
  }

  /** "1.2" and "1.x" stay partial, because ~1 and ~1.0.0 differ. */
  private static String normalized(String operand) {
    String bare = operand.startsWith("v") ? operand.substring(1) : operand;
    if (operand.matches("[xX*+]")) {
      return "*";
    }
    if (NUMBERS.matcher(bare).matches()) {
      return bare.replace('+', 'x').replaceAll("\\b0+(?=\\d)", "");
    }
    return exact(operand);
  }

  /** Returns the numbers of {@code version} up to the first that is not zero. */
  private static String fixedByCaret(String version) {
    return version.replaceFirst("^((?:0\\.){0,2}\\d+).*", "$1");
  }

  private static Comparison comparison(String operator, String version) {
    if (version.equals("*") && !operator.isEmpty()) {
      throw new IllegalArgumentException(version);
    }
    boolean preRelease = version.contains("-");
    RangeList range = RangeListFactory.create(operator + version, preRelease);
    if (range.get().isEmpty()) {
      throw new IllegalArgumentException(version);
    }
    return new Comparison(range, preRelease);
  }

  @Override
  public String toString() {
    return text;
  }
}
