package dev.tenon.serialization;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Generates the loops of {@link Steps} as straight code in which each step is a constant. Steps and
 * all they hold are records and lambdas, whose fields the JIT trusts; so it inlines each getter,
 * setter and codec, where a loop would make three virtual calls a member.
 *
 * <p>The class is hidden and not tied to its loader, so it goes when its description does.
 */
final class Unroller {
  private static final String STEP = Type.getInternalName(Steps.Step.class);
  private static final String WRITE =
      "(" + Type.getDescriptor(Writing.class) + "Ljava/lang/Object;)";
  private static final String READ =
      "(" + Type.getDescriptor(Reading.class) + "Ljava/lang/Object;)";
  private static final Handle CLASS_DATA =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          "java/lang/invoke/MethodHandles",
          "classDataAt",
          MethodType.methodType(
                  Object.class, MethodHandles.Lookup.class, String.class, Class.class, int.class)
              .toMethodDescriptorString(),
          false);

  private Unroller() {}

  static Steps.Walk unroll(List<Steps.Step> steps) {
    ClassWriter file = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    String[] interfaces = {Type.getInternalName(Steps.Walk.class)};
    file.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        "dev/tenon/serialization/Unrolled",
        null,
        "java/lang/Object",
        interfaces);

    MethodVisitor code = begin(file, "<init>", "()V");
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    end(code, Opcodes.RETURN);

    code = begin(file, "write", WRITE + "V");
    for (int i = 0; i < steps.size(); i++) {
      call(code, i, "write", WRITE + "V");
    }
    end(code, Opcodes.RETURN);

    code = begin(file, "read", READ + "I");
    for (int i = 0; i < steps.size(); i++) {
      Label next = new Label();
      call(code, i, "read", READ + "Z");
      code.visitJumpInsn(Opcodes.IFNE, next);
      code.visitLdcInsn(i);
      code.visitInsn(Opcodes.IRETURN);
      code.visitLabel(next);
    }
    code.visitLdcInsn(steps.size());
    end(code, Opcodes.IRETURN);

    try {
      Class<?> type =
          MethodHandles.lookup()
              .defineHiddenClassWithClassData(file.toByteArray(), steps, true)
              .lookupClass();
      return (Steps.Walk) type.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  private static MethodVisitor begin(ClassWriter file, String name, String descriptor) {
    MethodVisitor code = file.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null);
    code.visitCode();
    return code;
  }

  private static void call(MethodVisitor code, int step, String name, String descriptor) {
    code.visitLdcInsn(new ConstantDynamic("_", "L" + STEP + ";", CLASS_DATA, step));
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitVarInsn(Opcodes.ALOAD, 2);
    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, STEP, name, descriptor, false);
  }

  private static void end(MethodVisitor code, int returnOpcode) {
    code.visitInsn(returnOpcode);
    code.visitMaxs(0, 0);
    code.visitEnd();
  }
}
