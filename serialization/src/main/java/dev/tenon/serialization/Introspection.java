package dev.tenon.serialization;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.ResultException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds a type's {@code describeIO} and its constructor. */
final class Introspection {
  private Introspection() {}

  /** Tells whether a class is a record or has a {@code describeIO}, perhaps from a superclass. */
  static boolean isDescribed(Class<?> type) {
    return type.isRecord() || hasDescribeIO(type);
  }

  static boolean hasDescribeIO(Class<?> type) {
    return describeIO(type) != null;
  }

  static Draft draftOf(Class<?> type, TypeArguments arguments) {
    Draft draft = new Draft(type);
    Describer<Object> describer = new Describer<>(draft, 0);
    Method method = describeIO(type);
    try {
      if (method != null) {
        open(method, type).invoke(null, describer);
      }
      if (type.isRecord() && draft.builder == null) {
        Records.complete(draft, describer, arguments);
      }
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof FaultyDescription faulty) {
        throw faulty;
      }
      throw draft.faulty("describeIO failed: " + BaseError.from(e).message());
    }
    draft.close();
    if (method != null) {
      checkHidden(draft, method.getDeclaringClass().getSuperclass());
    }
    return draft;
  }

  /** A subclass's {@code describeIO} runs alone, so what it forgets would never be saved. */
  private static void checkHidden(Draft draft, @Nullable Class<?> superclass) {
    if (superclass == null || !hasDescribeIO(superclass)) {
      return;
    }
    for (Member<?, ?> member : draftOf(superclass, TypeArguments.none()).members) {
      String name = member.name.text();
      if (!member.readOnly && !draft.has(name)) {
        throw draft.faulty(
            "it hides the describeIO of %s and lacks its member %s: describe that too, or call legacy(\"%s\")"
                .formatted(superclass.getSimpleName(), name, name));
      }
    }
  }

  private static @Nullable Method describeIO(Class<?> type) {
    for (Class<?> c = type; c != null && c != Object.class; c = c.getSuperclass()) {
      Method misfit = null;
      for (Method method : c.getDeclaredMethods()) {
        if (!method.getName().equalsIgnoreCase("describeIO")) {
          continue;
        }
        if (method.getName().equals("describeIO")
            && Modifier.isStatic(method.getModifiers())
            && method.getReturnType() == void.class
            && Arrays.equals(method.getParameterTypes(), new Class<?>[] {Describer.class})) {
          return method;
        }
        misfit = method;
      }
      if (misfit != null) {
        throw new FaultyDescription(
            type, "declare it as static void describeIO(Describer<" + c.getSimpleName() + "> io)");
      }
    }
    return null;
  }

  /** Returns what calls the constructor without parameters, or else says that there is none. */
  static Supplier<Object> constructorOf(Class<?> type) {
    MethodHandle handle = findConstructor(type);
    return () -> {
      if (handle == null) {
        throw noConstructor(type);
      }
      try {
        return (Object) handle.invokeExact();
      } catch (Throwable thrown) {
        throw unchecked(thrown);
      }
    };
  }

  static @Nullable MethodHandle findConstructor(Class<?> type) {
    try {
      Constructor<?> constructor = type.getDeclaredConstructor();
      return Modifier.isAbstract(type.getModifiers()) || !constructor.trySetAccessible()
          ? null
          : MethodHandles.lookup()
              .unreflectConstructor(constructor)
              .asType(MethodType.methodType(Object.class));
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  static FaultyDescription noConstructor(Class<?> type) {
    return new FaultyDescription(
        type,
        "it has no accessible constructor without parameters: add one, or call factory or"
            + " constructor in describeIO");
  }

  static <A extends AccessibleObject> A open(A member, Class<?> type) {
    if (!member.trySetAccessible()) {
      throw new FaultyDescription(
          type,
          "its module keeps it closed: add \"opens %s to dev.tenon.serialization\""
              .formatted(type.getPackageName()));
    }
    return member;
  }

  static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException e ? e : new ResultException(BaseError.from(thrown));
  }
}
