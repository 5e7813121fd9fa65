package dev.tenon.plugins;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.UnresolvedError;
import dev.tenon.plugins.internal.Index;
import dev.tenon.plugins.internal.Mark;
import dev.tenon.plugins.internal.Packages;
import dev.tenon.plugins.internal.PluginLoader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** How many of a plugin's classes are loaded before it starts. */
enum Verification {
  /** None: each is loaded on first use. */
  NONE,
  /** Those in and below the packages with declarations, which spares a library in a fat JAR. */
  DECLARED,
  /** All in its own JAR. */
  ALL;

  /**
   * Loads and links the classes, and throws all that goes wrong.
   *
   * @param lacksOptional whether to pass over the classes that need a class which is absent
   */
  void check(PluginLoader loader, Index index, boolean lacksOptional) throws IOException {
    if (this == NONE) {
      return;
    }
    Set<String> marked = new HashSet<>();
    Set<String> packages = new HashSet<>();
    for (Mark mark : index.marks()) {
      marked.add(mark.className());
      packages.add(Packages.ofClass(mark.className()));
    }
    List<Result<Void>> outcomes = new ArrayList<>();
    for (String name : loader.ownClasses()) {
      if (this == ALL || Packages.isWithin(Packages.ofClass(name), packages)) {
        // Asking for the constructors makes the JVM link the class, which verifies its bytecode.
        Result<?> linked =
            Result.attempt(
                () -> Class.forName(name, marked.contains(name), loader).getDeclaredConstructors());
        if (!linked.isOk() && !(lacksOptional && linked.error() instanceof UnresolvedError)) {
          outcomes.add(linked.withContext("class " + name).withoutValue());
        }
      }
    }
    throwFailures(outcomes);
  }

  static void throwFailures(List<Result<Void>> outcomes) {
    Result<?> all = Result.all(outcomes);
    if (!all.isOk()) {
      List<BaseError> errors = all.error().nested();
      throw new ResultException(errors.size() == 1 ? errors.get(0) : all.error());
    }
  }
}
