package dev.tenon.kernel.objects;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;

/** Builds the classes that tests use. */
final class Build {
  private Build() {}

  static Result<ObjectClass> attempt(Component.Kind kind, Class<?>... components) {
    return Result.attempt(
        () -> {
          ObjectClass.Builder builder = ObjectClass.builder(Id.of("test.class")).kind(kind);
          for (Class<?> component : components) {
            builder.add(component).orThrow();
          }
          return builder.build().orThrow();
        });
  }

  static ObjectClass classOf(Class<?>... components) {
    return attempt(Component.Kind.NORMAL, components).orThrow();
  }

  static <T> T object(Class<T> type, Class<?>... components) {
    return classOf(components).create(type).orThrow();
  }

  /** Returns the message of the mistake, with this package and the test's class left out. */
  static String mistakeIn(Class<?>... components) {
    return attempt(Component.Kind.NORMAL, components)
        .error()
        .message()
        .replaceAll("dev\\.tenon\\.kernel\\.objects\\.\\w+\\$", "");
  }
}
