package dev.tenon.kernel.objects;

import static dev.tenon.kernel.objects.Bytecode.signatureOf;
import static dev.tenon.kernel.objects.Mistakes.mistake;
import static dev.tenon.kernel.objects.Mistakes.nameOf;

import dev.tenon.kernel.Interface;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which interfaces a component brings to a class, and which of their methods it implements. */
final class ComponentMethods {
  /** The interfaces that the whole object gets, with all that they extend. */
  final Set<Class<?>> interfaces = new LinkedHashSet<>();

  /** The interface methods that are abstract in the component. */
  final List<Method> leftOpen = new ArrayList<>();

  final boolean overridesEquals;
  final boolean overridesToString;

  private final Class<?> component;
  private final Set<String> implemented = new HashSet<>();

  /** Takes the component's Java classes, the topmost first. */
  ComponentMethods(List<Class<?>> hierarchy) {
    this.component = hierarchy.get(hierarchy.size() - 1);
    hierarchy.forEach(this::collectInterfaces);
    Map<String, Method> open = new HashMap<>();
    for (Class<?> type : hierarchy) {
      for (Method method : type.getDeclaredMethods()) {
        if (Modifier.isAbstract(method.getModifiers())) {
          open.put(signatureOf(method), method);
        } else if (!open.isEmpty()) {
          open.remove(signatureOf(method));
        }
      }
    }
    for (Method method : component.getMethods()) {
      Class<?> owner = method.getDeclaringClass();
      if (Modifier.isAbstract(method.getModifiers())) {
        open.put(signatureOf(method), method);
      } else if (owner != Object.class && !interfaces.contains(owner)) {
        implemented.add(signatureOf(method));
      }
    }
    open.forEach((signature, method) -> leftOpen.add(declarationOf(signature, method)));
    this.overridesEquals = implemented.contains("equals(Ljava/lang/Object;)Z");
    this.overridesToString = implemented.contains("toString()Ljava/lang/String;");
  }

  /** Tells whether the component has code of its own for this interface method. */
  boolean implementsMethod(Method method) {
    return interfaces.contains(method.getDeclaringClass())
        && implemented.contains(signatureOf(method));
  }

  private void collectInterfaces(Class<?> type) {
    for (Class<?> parent : type.getInterfaces()) {
      if (isContract(parent)) {
        interfaces.add(parent);
      }
      collectInterfaces(parent);
    }
  }

  /** An interface that is neither public nor has an Id is the component's own business. */
  private boolean isContract(Class<?> type) {
    if (!type.isSealed()) {
      return Definer.isPublic(type)
          || type.isAnnotationPresent(Interface.class)
          || isInherited(type);
    }
    if (type.isAnnotationPresent(Interface.class)) {
      throw mistake("%s is sealed, so no class can be composed for it: unseal it", type.getName());
    }
    return false;
  }

  private boolean isInherited(Class<?> type) {
    return interfaces.stream().anyMatch(type::isAssignableFrom);
  }

  private Method declarationOf(String signature, Method open) {
    for (Class<?> type : interfaces) {
      for (Method method : type.getDeclaredMethods()) {
        if (signatureOf(method).equals(signature)) {
          return method;
        }
      }
    }
    throw mistake(
        "%s leaves %s abstract, which no other component can implement: implement it, or declare"
            + " it in an interface that is public or has @Interface",
        component.getName(), nameOf(open));
  }
}
