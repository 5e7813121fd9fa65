package dev.tenon.plugins.internal;

/** The versions that a plugin accepts, in npm's or Maven's notation. Its text is as written. */
public sealed interface VersionRange permits VersionRange.From, SemverRange {
  /**
   * Reads a range.
   *
   * @throws IllegalArgumentException if {@code text} is none
   */
  static VersionRange of(String text) {
    boolean caret = text.startsWith("^");
    Version low =
        caret || text.startsWith(">=") ? Version.plain(text.substring(caret ? 1 : 2)) : null;
    return low != null && low.major() > 0 ? new From(text, low, caret) : SemverRange.of(text);
  }

  /** Tells whether {@code version} lies in this range. */
  boolean accepts(Version version);

  /**
   * The two commonest ranges, {@code ^1.2} and {@code >=1.2}. Setting Semver4j up for them would
   * add 50 ms to a start.
   */
  record From(String text, Version low, boolean sameMajor) implements VersionRange {
    @Override
    public boolean accepts(Version version) {
      if (version.major() != low.major()) {
        return !sameMajor && version.major() > low.major();
      }
      return version.minor() != low.minor()
          ? version.minor() > low.minor()
          : version.patch() >= low.patch();
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
