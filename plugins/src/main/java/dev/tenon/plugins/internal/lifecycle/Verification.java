package dev.tenon.plugins.internal.lifecycle;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.UnresolvedError;
import dev.tenon.plugins.internal.files.PackageNames;
import dev.tenon.plugins.internal.link.LinkCheck;
import dev.tenon.plugins.internal.link.LinkGap;
import dev.tenon.plugins.internal.loading.Linkage;
import dev.tenon.serialization.Documents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How much of a plugin is checked before it starts. */
enum Verification {
  /** Nothing: each class is loaded on first use. */
  NONE,
  /**
   * The classes in and below the packages with declarations, which is what a reload adds to its
   * {@link ReloadCheck}.
   */
  DECLARED,
  /** All its own classes, and all that they and its libraries name. */
  ALL;

  /**
   * Loads and links the plugin's classes, and throws every failure at once.
   *
   * @param leftOut the classes that have a warning already, because an optional dependency is
   *     absent
   * @param warnings receives the gaps that do not fail the plugin
   */
  void check(ClassLoader loader, Linkage linkage, Set<String> leftOut, List<String> warnings)
      throws IOException {
    if (this == NONE) {
      return;
    }
    Set<String> annotated = new HashSet<>();
    linkage.index().annotations().forEach(annotation -> annotated.add(annotation.className()));
    List<Result<Void>> outcomes = new ArrayList<>();
    Set<String> reported = new HashSet<>(leftOut);
    for (String name : classesOf(linkage)) {
      // Asking for the constructors makes the JVM link the class, which verifies its bytecode.
      Result<?> linked =
          Result.attempt(
              () ->
                  Class.forName(name, annotated.contains(name), loader).getDeclaredConstructors());
      boolean mayLackAClass =
          linkage.lacksOptional() || (this == DECLARED && !annotated.contains(name));
      if (!linked.isOk() && !(mayLackAClass && linked.error() instanceof UnresolvedError)) {
        outcomes.add(linked.withContext("class " + name).withoutValue());
        reported.add(name);
      }
    }
    if (this == ALL) {
      outcomes.addAll(checkNames(linkage, reported, warnings));
    }
    throwFailures(outcomes);
  }

  private List<String> classesOf(Linkage linkage) throws IOException {
    Set<String> packages = new HashSet<>();
    linkage
        .index()
        .annotations()
        .forEach(annotation -> packages.add(PackageNames.ofClass(annotation.className())));
    return linkage.mainClasses(true).stream()
        .filter(name -> this == ALL || PackageNames.isWithin(PackageNames.ofClass(name), packages))
        .toList();
  }

  private static List<Result<Void>> checkNames(
      Linkage linkage, Set<String> reported, List<String> warnings) throws IOException {
    LinkCheck check = new LinkCheck();
    List<LinkGap> errors = new ArrayList<>();
    List<LinkGap> optional = new ArrayList<>();
    for (LinkGap gap : linkage.ownGaps(check)) {
      if (!gap.isGuarded() && !reported.contains(gap.caller())) {
        (linkage.tolerates(gap) || linkage.isInOptional(gap) ? optional : errors).add(gap);
      }
    }
    if (!optional.isEmpty()) {
      warnings.add(Linkage.summary("the code for an optional dependency does not link", optional));
    }
    warnings.addAll(linkage.libraryWarnings(check));
    return linkage.errorsOf(errors);
  }

  /** Returns the faults in the descriptions of the plugin's own classes, by class name. */
  static Map<String, BaseError> faultyDescriptions(ClassLoader loader, Linkage linkage)
      throws IOException {
    Map<String, BaseError> faults = new LinkedHashMap<>();
    for (String name : linkage.mainClasses(true)) {
      // A class that does not load or link has another fault than its description.
      Result<Class<?>> type = Result.attempt(() -> Class.forName(name, false, loader));
      Result<Void> verified = type.isOk() ? Documents.verify(type.orThrow()) : Result.ok();
      if (!verified.isOk() && !(verified.error() instanceof UnresolvedError)) {
        faults.put(name, verified.error());
      }
    }
    return faults;
  }

  /**
   * Checks the descriptions, once the plugin's classes and data types are registered. A fault fails
   * the plugin under {@link #ALL} or if a reload has introduced it, and is otherwise a warning.
   *
   * @param before the classes that were faulty before the reload; null if no running version is
   *     replaced
   */
  void checkDescriptions(
      ClassLoader loader, Linkage linkage, @Nullable Set<String> before, List<String> warnings)
      throws IOException {
    List<Result<Void>> outcomes = new ArrayList<>();
    faultyDescriptions(loader, linkage)
        .forEach(
            (name, fault) -> {
              if (this == ALL || (before != null && !before.contains(name))) {
                outcomes.add(Result.fail(fault));
              } else {
                warnings.add(fault.message());
              }
            });
    throwFailures(outcomes);
  }

  /** Throws the only failure as it is, or several as one aggregated error. */
  static void throwFailures(List<Result<Void>> outcomes) {
    Result<?> all = Result.all(outcomes);
    if (!all.isOk()) {
      List<BaseError> errors = all.error().nested();
      throw new ResultException(errors.size() == 1 ? errors.get(0) : all.error());
    }
  }
}
