package dev.tenon.plugins.internal.loading;

import dev.tenon.kernel.Result;
import dev.tenon.kernel.UnresolvedError;
import dev.tenon.plugins.internal.files.PackageNames;
import dev.tenon.plugins.internal.index.JarIndex;
import dev.tenon.plugins.internal.index.OwnPackages;
import dev.tenon.plugins.internal.link.LinkCheck;
import dev.tenon.plugins.internal.link.LinkGap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a link check needs to know about one version of a plugin and its dependencies. A {@link
 * LinkGap} is a class or member that its code names and would not get.
 *
 * @param classPath where it finds classes
 * @param index that of its own JAR
 * @param optional the class paths of the optional dependencies that are there
 * @param lacksOptional whether an optional dependency is absent, which explains any missing class
 */
public record Linkage(
    PluginClassPath classPath,
    JarIndex index,
    List<PluginClassPath> optional,
    boolean lacksOptional) {
  private static final int MAX_ERRORS = 20;
  private static final int MANY_ERRORS = 5;

  /**
   * Returns classes of the plugin's JAR: its own if {@code own}, and otherwise those of the
   * libraries that are merged into the JAR.
   */
  public List<String> mainClasses(boolean own) throws IOException {
    OwnPackages code = new OwnPackages(index);
    return classPath.mainClasses().stream()
        .filter(name -> code.hasPackage(PackageNames.ofClass(name)) == own)
        .toList();
  }

  /** Returns the gaps in the plugin's own classes. */
  public List<LinkGap> ownGaps(LinkCheck check) throws IOException {
    return check.gapsOf(classPath, mainClasses(true));
  }

  /** Tells whether the code catches this gap, or an absent optional dependency explains it. */
  public boolean tolerates(LinkGap gap) {
    return gap.isGuarded() || (lacksOptional && gap.provider() == null);
  }

  /** Tells whether the missing member belongs to a class of an optional dependency. */
  public boolean isInOptional(LinkGap gap) {
    return gap.provider() instanceof PluginClassPath provider && optional.contains(provider);
  }

  /** Returns the classes of each library, by a name for it. */
  public Map<String, List<String>> libraries() throws IOException {
    Map<String, List<String>> libraries = new LinkedHashMap<>();
    for (String name : mainClasses(false)) {
      String label = "the merged library " + OwnPackages.organizationOf(PackageNames.ofClass(name));
      libraries.computeIfAbsent(label, unused -> new ArrayList<>()).add(name);
    }
    classPath.libraryClasses().forEach((file, classes) -> libraries.put("lib/" + file, classes));
    return libraries;
  }

  /**
   * Returns a warning for each library that has gaps. Most have some, for features that go unused.
   */
  public List<String> libraryWarnings(LinkCheck check) throws IOException {
    List<String> warnings = new ArrayList<>();
    for (Map.Entry<String, List<String>> library : libraries().entrySet()) {
      List<LinkGap> gaps =
          check.gapsOf(classPath, library.getValue()).stream()
              .filter(gap -> !gap.isGuarded())
              .toList();
      if (!gaps.isEmpty()) {
        warnings.add(
            summary(
                library.getKey()
                    + " does not link fully, which matters only if those parts are used",
                gaps));
      }
    }
    return warnings;
  }

  /**
   * Quotes one gap: a missing member if there is one, as that points to versions that do not match.
   */
  public static String summary(String headline, List<LinkGap> gaps) {
    LinkGap example =
        gaps.stream().filter(gap -> gap.provider() != null).findFirst().orElse(gaps.get(0));
    long others = gaps.stream().map(LinkGap::need).distinct().count() - 1;
    return headline + ": " + example + (others > 0 ? " (and " + others + " more)" : "");
  }

  /** Returns an error for each thing that is lacking, with its first caller and the way out. */
  public List<Result<Void>> errorsOf(List<LinkGap> gaps) {
    Map<String, List<LinkGap>> byNeed =
        gaps.stream()
            .collect(Collectors.groupingBy(LinkGap::need, LinkedHashMap::new, Collectors.toList()));
    List<Result<Void>> errors = new ArrayList<>();
    for (List<LinkGap> same : byNeed.values()) {
      if (errors.size() == MAX_ERRORS) {
        errors.add(
            Result.fail(new UnresolvedError("and " + (byNeed.size() - MAX_ERRORS) + " more gaps")));
        break;
      }
      String others =
          switch (same.size()) {
            case 1 -> "";
            case 2 -> " (as does 1 more class)";
            default -> " (as do " + (same.size() - 1) + " more classes)";
          };
      errors.add(
          Result.fail(new UnresolvedError(same.get(0) + others + ": " + remedyFor(same.get(0)))));
    }
    if (byNeed.size() > MANY_ERRORS && gaps.stream().noneMatch(this::isInApplication)) {
      errors.add(
          Result.fail(
              new UnresolvedError(
                  "if these callers belong to a relocated library, relocate it to a package with a segment \"shaded\"")));
    }
    return errors;
  }

  private String remedyFor(LinkGap gap) {
    if (gap.provider() != null) {
      return "compile the plugin against the version that runs";
    }
    return isInApplication(gap)
        ? "the application has that class, so let the host share %s, or else put its library in lib/"
            .formatted(PackageNames.ofClass(gap.missingClass()))
        : "put its library in lib/, require the plugin that exports it, or let the host share it";
  }

  private boolean isInApplication(LinkGap gap) {
    return gap.provider() == null
        && classPath.application().getResource(PackageNames.pathOf(gap.missingClass())) != null;
  }
}
