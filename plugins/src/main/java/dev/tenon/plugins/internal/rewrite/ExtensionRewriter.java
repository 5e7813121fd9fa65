package dev.tenon.plugins.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Rewrites the class of an extension, so that its methods run with its plugin's loader as the
 * context class loader. The host hands out the object itself, and so has no other place to do that.
 *
 * <p>Each method that the application can call gets a prologue, and a private twin:
 *
 * <pre>{@code
 * public R method(A a) {
 *   Runnable undo = PluginCalls.enterContext(This.class); // null if the thread has the loader
 *   if (undo != null) return tenon$method(a, undo);
 *   ... // the body as it was
 * }
 *
 * private R tenon$method(A a, Runnable undo) {
 *   try { return This.method(a); } finally { undo.run(); } // a non-virtual call
 * }
 * }</pre>
 *
 * <p>Calling the method a second time leaves its body, with its variables and frames, untouched.
 */
public final class ExtensionRewriter extends ClassVisitor {
  private static final Type RUNNABLE = Type.getType(Runnable.class);

  private String className = "";
  private boolean isInterface;

  /** Whether the class file has stack map frames, and may have private methods in an interface. */
  private boolean isRecent;

  private ExtensionRewriter(ClassWriter out) {
    super(Opcodes.ASM9, out);
  }

  /** Returns the class for {@code loader} to define. */
  public static byte[] rewrite(byte[] classFile, ClassLoader loader) {
    try {
      ClassReader reader = new ClassReader(classFile);
      ClassWriter out = new ClassWriter(reader, 0);
      reader.accept(new ExtensionRewriter(out), 0);
      PluginCalls.exportTo(loader);
      return out.toByteArray();
    } catch (RuntimeException e) {
      return classFile; // It is too new for ASM, or invalid, which the JVM will report.
    }
  }

  @Override
  public void visit(
      int version,
      int access,
      String name,
      @Nullable String signature,
      String parent,
      String[] interfaces) {
    className = name;
    isInterface = (access & Opcodes.ACC_INTERFACE) != 0;
    isRecent = (version & 0xFFFF) >= Opcodes.V1_8;
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String type,
      @Nullable String signature,
      String @Nullable [] thrown) {
    MethodVisitor original = super.visitMethod(access, name, type, signature, thrown);
    if (!isRecent
        || (access & (ACC_PUBLIC | ACC_PROTECTED)) == 0
        || (access & (ACC_STATIC | ACC_ABSTRACT | ACC_NATIVE | ACC_SYNTHETIC)) != 0
        || name.equals("<init>")) {
      return original;
    }
    Wrapped method = new Wrapped(name, type);
    writeTwin(method);
    return new MethodVisitor(api, original) {
      @Override
      public void visitCode() {
        super.visitCode();
        writePrologue(original, method);
      }

      @Override
      public void visitMaxs(int maxStack, int maxLocals) {
        int slots = method.undoSlot() + 1;
        super.visitMaxs(Math.max(maxStack, slots), Math.max(maxLocals, slots));
      }
    };
  }

  private record Wrapped(String name, String descriptor) {
    String twinName() {
      return "tenon$".concat(name);
    }

    String twinDescriptor() {
      int end = descriptor.indexOf(')');
      return descriptor.substring(0, end) + RUNNABLE.getDescriptor() + descriptor.substring(end);
    }

    /** Returns the first variable after {@code this} and the arguments. */
    int undoSlot() {
      return Type.getArgumentsAndReturnSizes(descriptor) >> 2;
    }

    int returnOpcode() {
      return Type.getReturnType(descriptor).getOpcode(Opcodes.IRETURN);
    }

    void loadThisAndArguments(MethodVisitor code) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      int slot = 1;
      for (Type argument : Type.getArgumentTypes(descriptor)) {
        code.visitVarInsn(argument.getOpcode(Opcodes.ILOAD), slot);
        slot += argument.getSize();
      }
    }
  }

  private void writePrologue(MethodVisitor code, Wrapped method) {
    Label body = new Label();
    code.visitLdcInsn(Type.getObjectType(className));
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(PluginCalls.class),
        "enterContext",
        Type.getMethodDescriptor(RUNNABLE, Type.getType(Class.class)),
        false);
    code.visitInsn(Opcodes.DUP);
    code.visitJumpInsn(Opcodes.IFNULL, body);
    code.visitVarInsn(Opcodes.ASTORE, method.undoSlot());
    method.loadThisAndArguments(code);
    code.visitVarInsn(Opcodes.ALOAD, method.undoSlot());
    code.visitMethodInsn(
        Opcodes.INVOKESPECIAL, className, method.twinName(), method.twinDescriptor(), isInterface);
    code.visitInsn(method.returnOpcode());
    code.visitLabel(body);
    code.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {RUNNABLE.getInternalName()});
    code.visitInsn(Opcodes.POP);
  }

  private void writeTwin(Wrapped method) {
    MethodVisitor code =
        super.visitMethod(
            ACC_PRIVATE | ACC_SYNTHETIC, method.twinName(), method.twinDescriptor(), null, null);
    Label start = new Label();
    Label returned = new Label();
    Label thrown = new Label();
    code.visitCode();
    code.visitTryCatchBlock(start, returned, thrown, null);
    code.visitLabel(start);
    method.loadThisAndArguments(code);
    code.visitMethodInsn(
        Opcodes.INVOKESPECIAL, className, method.name, method.descriptor, isInterface);
    code.visitLabel(returned);
    undo(code, method);
    code.visitInsn(method.returnOpcode());
    code.visitLabel(thrown);
    code.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {"java/lang/Throwable"});
    undo(code, method);
    code.visitInsn(Opcodes.ATHROW);
    // The stack holds the arguments, or else a result of up to two slots and the Runnable.
    code.visitMaxs(Math.max(method.undoSlot(), 3), method.undoSlot() + 1);
    code.visitEnd();
  }

  private static void undo(MethodVisitor code, Wrapped method) {
    code.visitVarInsn(Opcodes.ALOAD, method.undoSlot());
    code.visitMethodInsn(Opcodes.INVOKEINTERFACE, RUNNABLE.getInternalName(), "run", "()V", true);
  }
}
