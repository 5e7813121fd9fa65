package dev.tenon.kernel.objects;

import static dev.tenon.kernel.objects.Mistakes.mistake;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.Self;
import dev.tenon.kernel.Super;
import dev.tenon.kernel.objects.Hook.When;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One component of a class: a Java class with the {@link Component} annotation. Thread-safe. */
public final class ComponentType {
  // The Java class itself holds its entry, so the cache cannot outlive a plugin.
  private static final ClassValue<ComponentType> CACHE =
      new ClassValue<>() {
        @Override
        protected ComponentType computeValue(Class<?> type) {
          try {
            return new ComponentType(type);
          } catch (InaccessibleObjectException e) {
            throw mistake(
                "%s is not accessible: add \"opens %s to dev.tenon.kernel;\" to %s",
                type.getName(), type.getPackageName(), type.getModule());
          }
        }
      };

  private final Class<?> javaType;

  final Hooks hooks;
  final List<Implementation> implementations;
  final ComponentMethods methods;
  final List<Field> selfFields = new ArrayList<>();
  final List<Field> superFields = new ArrayList<>();

  /** The instance fields other than those that Tenon wires. */
  final List<Field> stateFields = new ArrayList<>();

  private final Constructor<?> declaredConstructor;
  private @Nullable Constructor<?> completedConstructor;

  // Read on demand: parsing the annotation would be a fifth of the cost of a first creation.
  private volatile @Nullable Id id;

  private ComponentType(Class<?> javaType) {
    if (javaType.isInterface() || javaType.isEnum() || javaType.getSuperclass() == null) {
      throw notAComponent(javaType);
    }
    List<Class<?>> hierarchy = new ArrayList<>();
    List<Method[]> declared = new ArrayList<>();
    for (Class<?> type = javaType; type != Object.class; type = type.getSuperclass()) {
      hierarchy.add(0, type);
      declared.add(0, type.getDeclaredMethods());
    }

    this.javaType = javaType;

    this.declaredConstructor = constructorOf(javaType);
    this.hooks = new Hooks(javaType, declared);
    this.implementations =
        hooks.has(When.LOAD) || hooks.has(When.UNLOAD)
            ? Implementation.allOf(hierarchy, hooks)
            : List.of();
    this.methods = new ComponentMethods(hierarchy, declared);
    for (Class<?> type : hierarchy) {
      for (Field field : type.getDeclaredFields()) {
        classify(field);
      }
    }
  }

  /** Throws a {@code ResultException} that names the mistake, if the class has one. */
  static ComponentType of(Class<?> javaType) {
    var unused = annotationOf(javaType);
    return ofAnnotated(javaType);
  }

  /** As {@link #of}, for a class that is known to have the annotation. */
  static ComponentType ofAnnotated(Class<?> javaType) {
    return CACHE.get(javaType);
  }

  private static Component annotationOf(Class<?> type) {
    Component annotation = type.getAnnotation(Component.class);
    if (annotation == null) {
      throw notAComponent(type);
    }
    return annotation;
  }

  private static ResultException notAComponent(Class<?> type) {
    return mistake(
        "%s is not a component: make it a class with @Component(id = ...)", type.getName());
  }

  private static Constructor<?> constructorOf(Class<?> type) {
    String remedy = "add one without parameters";
    try {
      Constructor<?> constructor = type.getDeclaredConstructor();
      if (!Modifier.isAbstract(type.getModifiers())
          || !(Modifier.isPrivate(constructor.getModifiers()) || type.isSealed())) {
        constructor.setAccessible(true);
        return constructor;
      }
      remedy = "an abstract component must not be sealed, nor its constructor private";
    } catch (NoSuchMethodException e) {
      if (type.isMemberClass() && !Modifier.isStatic(type.getModifiers())) {
        remedy = "make the nested class static";
      }
    }
    throw mistake("%s has no usable constructor: %s", type.getName(), remedy);
  }

  private void classify(Field field) {
    boolean isSelf = field.isAnnotationPresent(Self.class);
    boolean isSuper = field.isAnnotationPresent(Super.class);
    int modifiers = field.getModifiers();
    if (!isSelf && !isSuper) {
      if (!Modifier.isStatic(modifiers)) {
        stateFields.add(field);
      }
      return;
    }
    if ((isSelf && isSuper)
        || (modifiers & (Modifier.STATIC | Modifier.FINAL)) != 0
        || !field.getType().isInterface()) {
      throw mistake(
          "%s.%s cannot be wired: give it one of @Self and @Super, an interface as its type, and"
              + " neither static nor final",
          javaType.getName(), field.getName());
    }
    field.setAccessible(true);
    (isSelf ? selfFields : superFields).add(field);
  }

  /** Returns the Id from the annotation. */
  public Id id() {
    Id known = id;
    if (known == null) {
      known = Id.of(annotationOf(javaType).id());
      id = known;
    }
    return known;
  }

  /** Returns the Java class that carries the annotation. */
  public Class<?> javaType() {
    return javaType;
  }

  /** Tells whether no other component may follow this one. */
  public boolean isFinal() {
    return annotationOf(javaType).isFinal();
  }

  boolean isAbstract() {
    return Modifier.isAbstract(javaType.getModifiers());
  }

  /** Returns the constructor of the class, or of the generated subclass that completes it. */
  synchronized Constructor<?> constructor() throws ReflectiveOperationException {
    if (!isAbstract()) {
      return declaredConstructor;
    }
    if (completedConstructor == null) {
      completedConstructor = CompletionWriter.complete(javaType, methods).getConstructor();
      completedConstructor.setAccessible(true);
    }
    return completedConstructor;
  }

  @Override
  public String toString() {
    return id() + " (" + javaType.getName() + ")";
  }
}
