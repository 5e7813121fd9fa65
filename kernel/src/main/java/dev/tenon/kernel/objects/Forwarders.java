package dev.tenon.kernel.objects;

import dev.tenon.kernel.internal.Composed;
import java.lang.reflect.Constructor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The generated classes of a composition. They refer to its interfaces, not to its components. */
final class Forwarders {
  /** Takes the type, and then each component. */
  final Constructor<?> whole;

  /** By the index of the component whose {@code Super} fields get it; each takes the whole. */
  final Map<Integer, Constructor<?>> views = new HashMap<>();

  private final Definer definer;
  private final Set<Class<?>> interfaces;
  private final List<MethodFamily> families;
  private @Nullable Constructor<?> reference;

  Forwarders(Composition composition, List<MethodFamily> families, Definer definer) {
    this.definer = definer;
    this.interfaces = composition.interfaces;
    this.families = families;
    ForwarderWriter writer = new ForwarderWriter(composition, families, definer.newName());
    Map<Integer, byte[]> viewCode = new HashMap<>();
    for (int i = 0; i < composition.components.size(); i++) {
      if (!composition.components.get(i).superFields.isEmpty()) {
        viewCode.put(i, writer.writeView(definer.newName(), i));
      }
    }
    this.whole = define(writer.writeWhole());
    viewCode.forEach((index, code) -> views.put(index, define(code)));
  }

  /** Returns the constructor of a subclass of {@link Composed.Reference}. */
  synchronized Constructor<?> reference() {
    if (reference == null) {
      reference = define(ForwarderWriter.writeReference(definer.newName(), interfaces, families));
    }
    return reference;
  }

  private Constructor<?> define(byte[] code) {
    Constructor<?> constructor = definer.define(code).getDeclaredConstructors()[0];
    constructor.setAccessible(true);
    return constructor;
  }
}
