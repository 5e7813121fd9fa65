package dev.tenon.benchmarks.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import dev.tenon.benchmarks.plugins.api.Part;
import dev.tenon.benchmarks.plugins.api.Pf4jPart;
import dev.tenon.kernel.Component;
import dev.tenon.plugins.Plugin;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.pf4j.Extension;

/**
 * Writes plugins of 50 classes, 10 of them components. Nine in ten require another by a version
 * range. Both systems get the same code with their own metadata, and neither has start hooks.
 */
enum GeneratedPlugins {
  TENON,
  PF4J;

  private static final int CLASSES = 50;
  private static final int COMPONENTS = 10;
  private static final int METHODS = 8;

  /** Returns what an application prints: the number of plugins, plus what it found in them. */
  static long checksum(int plugins, Stage stage) {
    long parts = (long) plugins * COMPONENTS;
    return plugins
        + switch (stage) {
          case READY -> 0;
          case LISTED -> parts;
          case CREATED -> parts * (parts - 1) / 2;
        };
  }

  Path write(Path folder, int count) throws IOException {
    Files.createDirectories(folder);
    for (int plugin = 0; plugin < count; plugin++) {
      Path file = folder.resolve("p" + plugin + ".jar");
      try (JarOutputStream jar =
          new JarOutputStream(
              new BufferedOutputStream(Files.newOutputStream(file)), manifest(plugin))) {
        StringBuilder extensions = new StringBuilder();
        for (int index = 0; index < CLASSES; index++) {
          String name = idOf(plugin) + ".C" + index;
          jar.putNextEntry(new JarEntry(name.replace('.', '/') + ".class"));
          jar.write(classFile(name, plugin, index));
          extensions.append(index < COMPONENTS ? name + "\n" : "");
        }
        if (this == PF4J) {
          jar.putNextEntry(new JarEntry("META-INF/extensions.idx"));
          jar.write(extensions.toString().getBytes(UTF_8));
        }
      }
    }
    return folder;
  }

  private static String idOf(int plugin) {
    return "generated.p" + plugin;
  }

  private static String dependencyOf(int plugin) {
    return plugin % 10 == 0 ? "" : idOf(plugin - plugin % 10) + "@>=1.0.0";
  }

  private Manifest manifest(int plugin) {
    Manifest manifest = new Manifest();
    Attributes main = manifest.getMainAttributes();
    main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    if (this == PF4J) {
      main.putValue("Plugin-Id", idOf(plugin));
      main.putValue("Plugin-Version", versionOf(plugin));
      main.putValue("Plugin-Dependencies", dependencyOf(plugin));
    }
    return manifest;
  }

  private static String versionOf(int plugin) {
    return "1." + plugin + ".0";
  }

  private byte[] classFile(String name, int plugin, int index) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String part = Type.getInternalName(this == TENON ? Part.class : Pf4jPart.class);
    String[] interfaces = index < COMPONENTS ? new String[] {part} : new String[0];
    type.visit(V17, ACC_PUBLIC, name.replace('.', '/'), null, "java/lang/Object", interfaces);
    annotate(type, name, plugin, index);

    MethodVisitor constructor = type.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(ALOAD, 0);
    constructor.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    end(constructor, RETURN);

    MethodVisitor number = type.visitMethod(ACC_PUBLIC, "number", "()J", null, null);
    number.visitLdcInsn((long) plugin * COMPONENTS + index);
    end(number, LRETURN);

    String unary = "(Ljava/lang/String;)Ljava/lang/String;";
    for (int i = 0; i < METHODS; i++) {
      MethodVisitor method = type.visitMethod(ACC_PUBLIC, "describe" + i, unary, null, null);
      method.visitLdcInsn("Text number " + i + " of the class " + name + ": ");
      method.visitVarInsn(ALOAD, 1);
      method.visitMethodInsn(INVOKEVIRTUAL, "java/lang/String", "concat", unary, false);
      end(method, ARETURN);
    }
    return type.toByteArray();
  }

  private void annotate(ClassWriter type, String name, int plugin, int index) {
    if (index < COMPONENTS) {
      Class<?> marker = this == TENON ? Component.class : Extension.class;
      AnnotationVisitor component = type.visitAnnotation(Type.getDescriptor(marker), true);
      if (this == TENON) {
        component.visit("id", name);
      }
      component.visitEnd();
    } else if (index == COMPONENTS && this == TENON) {
      AnnotationVisitor main = type.visitAnnotation(Type.getDescriptor(Plugin.class), true);
      main.visit("id", idOf(plugin));
      main.visit("version", versionOf(plugin));
      AnnotationVisitor requires = main.visitArray("requires");
      if (!dependencyOf(plugin).isEmpty()) {
        requires.visit(null, dependencyOf(plugin));
      }
      requires.visitEnd();
      main.visitEnd();
    }
  }

  private static void end(MethodVisitor method, int returnOpcode) {
    method.visitInsn(returnOpcode);
    method.visitMaxs(0, 0);
  }
}
