package dev.tenon.serialization;

import dev.tenon.kernel.arrays.BaseArray;
import dev.tenon.serialization.TypeArguments.Argument;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.ref.WeakReference;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Derives the description of a record from its components. */
final class Records {
  private final TypeArguments bound;

  private Records(TypeArguments bound) {
    this.bound = bound;
  }

  /** Adds the components that are not described yet, and the constructor. */
  static void complete(Draft draft, Describer<Object> describer, TypeArguments bound)
      throws ReflectiveOperationException {
    Class<?> type = draft.type;
    RecordComponent[] components = type.getRecordComponents();
    Map<String, Member<?, ?>> described = new LinkedHashMap<>();
    draft.members.forEach(member -> described.put(member.name.text(), member));
    boolean conditional = draft.members.stream().anyMatch(member -> member.branch != null);
    Class<?>[] parameters = new Class<?>[components.length];
    List<Member<?, ?>> inOrder = new ArrayList<>();
    for (int i = 0; i < components.length; i++) {
      RecordComponent component = components[i];
      parameters[i] = component.getType();
      Member<?, ?> member = described.remove(component.getName());
      if (member == null) {
        member = new Records(bound).derive(draft, describer, component);
      } else if (!ValueType.boxed(parameters[i]).isAssignableFrom(member.type.javaClass())
          && member.type.javaClass() != Object.class) {
        throw draft.faulty("the member " + member + " does not fit the component's type");
      }
      inOrder.add(member);
    }
    if (!described.isEmpty()) {
      throw draft.faulty(
          "it has no component named %s: to store other members than its components, call constructor"
              .formatted(described.keySet().iterator().next()));
    }
    if (!conditional) {
      draft.reorder(inOrder);
    }
    MethodHandle constructor =
        MethodHandles.lookup()
            .unreflectConstructor(Introspection.open(type.getDeclaredConstructor(parameters), type))
            .asType(MethodType.genericMethodType(parameters.length));
    MethodHandle spread =
        MethodHandles.permuteArguments(
                constructor, constructor.type(), inOrder.stream().mapToInt(m -> m.index).toArray())
            .asSpreader(Object[].class, parameters.length);
    draft.builder =
        values -> {
          try {
            return (Object) spread.invokeExact(values);
          } catch (Throwable thrown) {
            throw Introspection.unchecked(thrown);
          }
        };
  }

  private Member<?, ?> derive(Draft draft, Describer<Object> describer, RecordComponent component)
      throws IllegalAccessException {
    ValueType<Object> type;
    try {
      type = typeOf(component.getAnnotatedType(), isNullMarked(draft.type));
    } catch (FaultyDescription e) {
      throw draft.faulty("its component " + component.getName() + ": " + e.getMessage());
    }
    MethodHandle getter =
        MethodHandles.lookup()
            .unreflect(Introspection.open(component.getAccessor(), draft.type))
            .asType(MethodType.genericMethodType(1));
    Member<?, ?> member =
        describer.member(
            component.getName(),
            type,
            record -> {
              try {
                return (Object) getter.invokeExact(record);
              } catch (Throwable thrown) {
                throw Introspection.unchecked(thrown);
              }
            });
    // Where nullness is unspecified, null is a value like any other, but not a sign of absence.
    member.required =
        type.codec().allowsNull()
            && !isNullable(component.getAnnotatedType())
            && component.getType() != Optional.class;
    return member;
  }

  /** Follows JSpecify: under {@code NullMarked} only what is {@code Nullable} may be null. */
  private ValueType<Object> typeOf(AnnotatedType annotated, boolean marked) {
    Argument argument = bound.find(annotated.getType());
    if (argument != null && !isNullable(annotated)) {
      return argument.declared();
    }
    if (annotated instanceof AnnotatedWildcardType wildcard) {
      return typeOf(wildcard.getAnnotatedUpperBounds()[0], marked);
    }
    ValueType<Object> type = strictTypeOf(annotated, marked).widened();
    boolean primitive = annotated.getType() instanceof Class<?> c && c.isPrimitive();
    boolean nullable = isNullable(annotated) || (!marked && !primitive);
    return nullable && !type.isOptional() ? type.nullable() : type;
  }

  private ValueType<?> strictTypeOf(AnnotatedType annotated, boolean marked) {
    Argument argument = bound.find(annotated.getType());
    if (argument != null) {
      return argument.strict();
    }
    if (annotated instanceof AnnotatedWildcardType wildcard) {
      return strictTypeOf(wildcard.getAnnotatedUpperBounds()[0], marked);
    }
    if (annotated instanceof AnnotatedArrayType array
        && !(annotated.getType() instanceof Class<?> c && c.getComponentType().isPrimitive())) {
      AnnotatedType element = array.getAnnotatedGenericComponentType();
      return typeOf(element, marked).array(rawClassOf(element));
    }
    Class<?> raw = rawClassOf(annotated);
    if (!(annotated instanceof AnnotatedParameterizedType generic)) {
      return ValueType.of(raw);
    }
    AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
    if (raw == List.class || raw == Collection.class) {
      ValueType<List<Object>> list = typeOf(arguments[0], marked).list();
      return raw == List.class ? list : list.<Collection<Object>>as(l -> l, ArrayList::new);
    }
    if (raw == BaseArray.class) {
      return KernelTypes.baseArrayOf(typeOf(arguments[0], marked));
    }
    if (raw == Set.class) {
      return typeOf(arguments[0], marked).set();
    }
    if (raw == Map.class) {
      return ValueType.map(strictTypeOf(arguments[0], marked), typeOf(arguments[1], marked));
    }
    if (raw == Optional.class) {
      return strictTypeOf(arguments[0], marked).optional();
    }
    if (raw.isRecord() && arguments.length > 0) {
      return bound.apply(
          raw, Arrays.stream(arguments).map(each -> argumentOf(each, marked)).toList());
    }
    return raw == WeakReference.class
        ? ValueType.weak(rawClassOf(arguments[0]))
        : ValueType.of(raw);
  }

  private Argument argumentOf(AnnotatedType annotated, boolean marked) {
    Argument passedOn = isNullable(annotated) ? null : bound.find(annotated.getType());
    return passedOn != null
        ? passedOn
        : new Argument(typeOf(annotated, marked), strictTypeOf(annotated, marked));
  }

  private static Class<?> rawClassOf(AnnotatedType annotated) {
    if (annotated instanceof AnnotatedWildcardType wildcard) {
      return rawClassOf(wildcard.getAnnotatedUpperBounds()[0]);
    }
    if (annotated.getType() instanceof Class<?> plain) {
      return plain;
    }
    if (annotated instanceof AnnotatedArrayType array) {
      return rawClassOf(array.getAnnotatedGenericComponentType()).arrayType();
    }
    if (annotated.getType() instanceof ParameterizedType generic) {
      return (Class<?>) generic.getRawType();
    }
    throw new FaultyDescription(
        annotated.getType().getTypeName(),
        "a type variable does not say how a value is stored: make the generic record a component of another record, or name its types in describeIO");
  }

  private static boolean isNullable(AnnotatedType type) {
    return has(type, "Nullable");
  }

  private static boolean isNullMarked(Class<?> type) {
    List<AnnotatedElement> scopes = new ArrayList<>();
    for (Class<?> c = type; c != null; c = c.getEnclosingClass()) {
      scopes.add(c);
    }
    scopes.add(type.getPackage());
    scopes.add(type.getModule());
    return scopes.stream()
        .filter(scope -> has(scope, "NullMarked") || has(scope, "NullUnmarked"))
        .findFirst()
        .map(scope -> has(scope, "NullMarked"))
        .orElse(false);
  }

  /** Goes by name, since a plugin may have its own copy of the annotations. */
  private static boolean has(AnnotatedElement element, String annotation) {
    return Arrays.stream(element.getDeclaredAnnotations())
        .anyMatch(present -> present.annotationType().getSimpleName().equals(annotation));
  }
}
