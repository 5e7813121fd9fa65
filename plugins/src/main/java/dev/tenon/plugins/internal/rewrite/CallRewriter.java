package dev.tenon.plugins.internal.rewrite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Rewrites a plugin's class as it is defined, to intercept calls for which the JDK offers no hook.
 *
 * <ul>
 *   <li>The argument of {@code System.load}, {@code Runtime.load} and {@code
 *       Runtime.addShutdownHook} first passes through {@link PluginCalls}.
 *   <li>{@link PluginThreadLocal} is created and extended in place of {@code ThreadLocal}, and
 *       likewise its inheritable twin, in libraries only. The plugin's own classes keep theirs:
 *       their author can clear them, and coverage tools identify a class by its bytes.
 * </ul>
 *
 * <p>A method reference to one of these gets a synthetic method that makes the call, as a lambda
 * has. A serializable one must keep its target, so it stays as it is, like a call by reflection.
 */
public final class CallRewriter extends ClassVisitor {
  private static final String THREAD_LOCAL = "java/lang/ThreadLocal";
  private static final String INHERITABLE = "java/lang/InheritableThreadLocal";
  private static final Map<String, String> STAND_INS =
      Map.of(
          THREAD_LOCAL, Type.getInternalName(PluginThreadLocal.class),
          INHERITABLE, Type.getInternalName(PluginInheritableThreadLocal.class));

  /** The method of PluginCalls that gets the argument of each call. */
  private static final Map<String, String> FILTERS =
      Map.of(
          "java/lang/System.load(Ljava/lang/String;)V", "nativeFile",
          "java/lang/Runtime.load(Ljava/lang/String;)V", "nativeFile",
          "java/lang/Runtime.addShutdownHook(Ljava/lang/Thread;)V", "shutdownHook");

  /** A class that needs a change has one of these among its constants. */
  private static final byte[][] TRIGGER_CONSTANTS = {
    THREAD_LOCAL.getBytes(UTF_8),
    INHERITABLE.getBytes(UTF_8),
    "addShutdownHook".getBytes(UTF_8),
    "load".getBytes(UTF_8)
  };

  private static final int UTF8_TAG = 1;

  private final boolean isOfLibrary;

  /** The synthetic method that is to call each target of a method reference. */
  private final Map<Handle, Handle> bridges = new LinkedHashMap<>();

  private String className = "";
  private boolean isInterface;
  private boolean hasClassConstants;
  private boolean changed;

  private CallRewriter(ClassWriter out, boolean isOfLibrary) {
    super(Opcodes.ASM9, out);
    this.isOfLibrary = isOfLibrary;
  }

  /** Returns the class for {@code loader} to define; the same bytes if nothing is to change. */
  public static byte[] rewrite(byte[] classFile, ClassLoader loader, boolean isOfLibrary) {
    try {
      ClassReader reader = new ClassReader(classFile);

      ClassWriter out = new ClassWriter(reader, 0);
      CallRewriter rewriter = new CallRewriter(out, isOfLibrary);
      reader.accept(rewriter, 0);
      if (!rewriter.changed) {
        return classFile;
      }
      PluginCalls.exportTo(loader);
      return out.toByteArray();
    } catch (RuntimeException e) {
      return classFile; // It is too new for ASM, or invalid, which the JVM will report.
    }
  }

  /**
   * Tells quickly whether a class may need a change. It scans only the constant pool, so most
   * classes are never parsed.
   */
  public static boolean mayChange(byte[] classFile) {
    try {
      return hasTriggerConstant(new ClassReader(classFile), classFile);
    } catch (RuntimeException e) {
      return false; // It could not be rewritten either.
    }
  }

  private static boolean hasTriggerConstant(ClassReader reader, byte[] classFile) {
    for (int i = reader.getItemCount() - 1; i > 0; i--) {
      int item = reader.getItem(i);
      if (item > 0 && classFile[item - 1] == UTF8_TAG) {
        int start = item + Short.BYTES;
        int length = reader.readUnsignedShort(item);
        for (byte[] trigger : TRIGGER_CONSTANTS) {
          if (trigger.length == length
              && Arrays.equals(classFile, start, start + length, trigger, 0, length)) {
            return true;
          }
        }
      }
    }
    return false;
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
    hasClassConstants = (version & 0xFFFF) >= Opcodes.V1_5;
    super.visit(version, access, name, signature, replace(parent), interfaces);
  }

  private String replace(String type) {
    String standIn = isOfLibrary ? STAND_INS.get(type) : null;
    changed |= standIn != null;
    return standIn != null ? standIn : type;
  }

  /** Returns the class on which to call a method of {@code owner}. */
  private String ownerFor(String owner, String method) {
    return method.equals("<init>") || method.equals("withInitial") ? replace(owner) : owner;
  }

  private static @Nullable String filterOf(String owner, String method, String descriptor) {
    return owner.startsWith("java/lang/") ? FILTERS.get(owner + "." + method + descriptor) : null;
  }

  /** Returns what a method reference is to call in place of {@code target}. */
  private Handle redirect(Handle target) {
    String owner = target.getOwner();
    if (filterOf(owner, target.getName(), target.getDesc()) == null) {
      return new Handle(
          target.getTag(),
          ownerFor(owner, target.getName()),
          target.getName(),
          target.getDesc(),
          target.isInterface());
    }
    String descriptor =
        target.getTag() == Opcodes.H_INVOKESTATIC
            ? target.getDesc()
            : "(L" + owner + ";" + target.getDesc().substring(1);
    String name = "tenon$" + target.getName();
    Handle bridge = new Handle(Opcodes.H_INVOKESTATIC, className, name, descriptor, isInterface);
    bridges.put(target, bridge);
    return bridge;
  }

  @Override
  public void visitEnd() {
    bridges.forEach(this::writeBridge);
    super.visitEnd();
  }

  /** The call in it is rewritten like any other. All filtered methods take objects and are void. */
  private void writeBridge(Handle target, Handle bridge) {
    int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
    int count = Type.getArgumentCount(bridge.getDesc());
    MethodVisitor code = visitMethod(access, bridge.getName(), bridge.getDesc(), null, null);
    code.visitCode();
    for (int i = 0; i < count; i++) {
      code.visitVarInsn(Opcodes.ALOAD, i);
    }
    int opcode =
        target.getTag() == Opcodes.H_INVOKESTATIC ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
    code.visitMethodInsn(opcode, target.getOwner(), target.getName(), target.getDesc(), false);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(count, count);
    code.visitEnd();
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String type,
      @Nullable String signature,
      String @Nullable [] thrown) {
    return new MethodVisitor(api, super.visitMethod(access, name, type, signature, thrown)) {
      @Override
      public void visitTypeInsn(int opcode, String operand) {
        super.visitTypeInsn(opcode, opcode == Opcodes.NEW ? replace(operand) : operand);
      }

      @Override
      public void visitMethodInsn(
          int opcode, String owner, String method, String descriptor, boolean isInterface) {
        String filter = filterOf(owner, method, descriptor);
        if (filter != null && hasClassConstants) {
          changed = true;
          Type argument = Type.getArgumentTypes(descriptor)[0];
          super.visitLdcInsn(Type.getObjectType(className));
          super.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              Type.getInternalName(PluginCalls.class),
              filter,
              Type.getMethodDescriptor(argument, argument, Type.getType(Class.class)),
              false);
        }
        super.visitMethodInsn(opcode, ownerFor(owner, method), method, descriptor, isInterface);
      }

      @Override
      public void visitInvokeDynamicInsn(
          String method, String descriptor, Handle bootstrap, Object... arguments) {
        if (bootstrap.getOwner().equals("java/lang/invoke/LambdaMetafactory")
            && bootstrap.getName().equals("metafactory")) {
          arguments[1] = redirect((Handle) arguments[1]);
        }
        super.visitInvokeDynamicInsn(method, descriptor, bootstrap, arguments);
      }

      @Override
      public void visitMaxs(int maxStack, int maxLocals) {
        super.visitMaxs(maxStack + 1, maxLocals);
      }
    };
  }
}
