package dev.tenon.kernel.objects;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;

import java.lang.reflect.Method;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

/**
 * Generates the subclass that makes an abstract component concrete. Its open methods go to the
 * whole object, so the component may call them on {@code this} as any abstract class does.
 */
final class CompletionWriter {
  /** The field of the subclass that refers to the whole object. */
  static final String SELF = "tenon$self";

  private CompletionWriter() {}

  static Class<?> complete(Class<?> component, List<Method> leftOpen) {
    String name = Definer.nameBeside(component);
    ClassWriter out = Bytecode.beginClass(name, component, List.of());
    out.visitField(ACC_PUBLIC, SELF, Bytecode.OBJECT, null, null).visitEnd();

    Bytecode.writePlainConstructor(out, component);

    for (Method method : leftOpen) {
      MethodVisitor code = Bytecode.beginMethod(out, method);
      Bytecode.loadField(code, name, SELF, Bytecode.OBJECT);
      Bytecode.forward(code, method, method);
    }
    return Definer.defineBeside(component, out.toByteArray());
  }
}
