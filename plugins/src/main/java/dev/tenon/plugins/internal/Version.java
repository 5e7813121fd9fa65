package dev.tenon.plugins.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A version as Maven and Gradle write it, in the terms of semantic versioning.
 *
 * @param text the version as it was written
 * @param release three numbers, such as {@code 1.2.0}
 * @param preRelease such as {@code rc.1}, or empty
 */
public record Version(String text, String release, String preRelease) {
  private static final Pattern FORM =
      Pattern.compile(
          "v?(\\d{1,9})(?:\\.(\\d{1,9}))?+(?:\\.(\\d{1,9}))?+(?:\\.\\d+)*+(?!\\d)"
              + "(?:[-._]?([A-Za-z0-9][\\w.-]*))?(?:\\+[\\w.-]+)?");
  private static final Pattern WORD_OR_NUMBER = Pattern.compile("[a-z]+|0*(\\d+)");
  private static final Set<String> RELEASE_WORDS = Set.of("final", "release", "ga");

  /**
   * Reads a version.
   *
   * @throws IllegalArgumentException if {@code text} is none
   */
  public static Version of(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a version: write it like 1.2, 1.2.0 or 1.2.0-SNAPSHOT");
    }
    StringBuilder release = new StringBuilder();
    for (int i = 1; i <= 3; i++) {
      String number = parts.group(i);
      release.append(i > 1 ? "." : "").append(number == null ? 0 : Integer.parseInt(number));
    }
    String qualifier = parts.group(4);
    return new Version(text, release.toString(), qualifier == null ? "" : preRelease(qualifier));
  }

  /** Splits RC10 into rc.10, so that it sorts after RC2. */
  private static String preRelease(String qualifier) {
    List<String> parts = new ArrayList<>();
    Matcher part = WORD_OR_NUMBER.matcher(qualifier.toLowerCase(Locale.ROOT));
    while (part.find()) {
      parts.add(part.group(1) != null ? part.group(1) : part.group());
    }
    String joined = String.join(".", parts);
    return RELEASE_WORDS.contains(joined) ? "" : joined;
  }

  String semantic() {
    return preRelease.isEmpty() ? release : release + "-" + preRelease;
  }

  @Override
  public String toString() {
    return text;
  }
}
