package dev.tenon.plugins.internal;

import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * The private copy of a JAR, or of a class folder packed as one. It never changes.
 *
 * @param original where it came from
 * @param copy where it lies
 * @param fingerprint a hash of its content, which keys the index cache. Two CRCs are enough for
 *     that, and unlike SHA-256 they are fast before the JIT compiler has run.
 */
public record Archive(Path original, Path copy, String fingerprint) {

  private static final int MAX_BUFFER = 1 << 18;

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  static Archive ofJar(Path jar, PrivateFolder folder) throws IOException {
    return write(
        jar,
        folder.newFile(String.valueOf(jar.getFileName())),
        out -> {
          try (InputStream in = new FileInputStream(jar.toFile())) {
            byte[] buffer = new byte[Math.max(1024, Math.min(MAX_BUFFER, in.available()))];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
              out.write(buffer, 0, count);
            }
          }
        });
  }

  /** Packs {@code files}, which lie below {@code root}. The same files give the same bytes. */
  static Archive ofClasses(Path root, List<Path> files, PrivateFolder folder) throws IOException {
    return write(
        root,
        folder.newFile(root.getFileName() + ".jar"),
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out))) {
            zip.setLevel(0);
            for (Path file : files) {
              String name = root.relativize(file).toString();
              ZipEntry entry = new ZipEntry(name.replace(root.getFileSystem().getSeparator(), "/"));
              entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
              zip.putNextEntry(entry);
              Files.copy(file, zip);
            }
          }
        });
  }

  private static Archive write(Path original, Path copy, Content content) throws IOException {
    CRC32 first = new CRC32();
    CRC32C second = new CRC32C();
    try (OutputStream out = new FileOutputStream(copy.toFile())) {
      content.writeTo(new CheckedOutputStream(new CheckedOutputStream(out, first), second));
    } catch (IOException e) {
      Files.deleteIfExists(copy);
      throw e;
    }
    PrivateFolder.protect(copy);
    return new Archive(
        original, copy, Long.toHexString(first.getValue() << Integer.SIZE | second.getValue()));
  }

  /** Returns the SHA-256 of the copy, in lower-case hex. */
  public String sha256() throws IOException, NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    try (InputStream in = new DigestInputStream(Files.newInputStream(copy), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  JarFile open() throws IOException {
    try {
      return new JarFile(copy.toFile(), false, ZipFile.OPEN_READ, Runtime.version());
    } catch (ZipException e) {
      throw damaged(e);
    }
  }

  Index index() throws IOException {
    Indexer indexer = new Indexer();
    try (JarFile jar = open()) {
      for (JarEntry entry : classesIn(jar)) {
        indexer.add(entry.getName(), readChecked(jar, entry));
      }
    }
    return indexer.finish();
  }

  /** Returns the class files that a class loader can find in {@code jar}. */
  static List<JarEntry> classesIn(JarFile jar) {
    List<JarEntry> classes = new ArrayList<>();
    for (JarEntry entry :
        jar.isMultiRelease() ? jar.versionedStream().toList() : Collections.list(jar.entries())) {
      if (isClass(entry.getName())) {
        classes.add(entry);
      }
    }
    return classes;
  }

  static boolean isClass(String path) {
    return path.endsWith(".class")
        && !path.startsWith("META-INF/")
        && !path.endsWith("-info.class")
        && !path.contains("/._") // What macOS adds beside each file.
        && !path.startsWith("._");
  }

  static byte[] read(JarFile jar, JarEntry entry) throws IOException {
    try (InputStream in = jar.getInputStream(entry)) {
      long size = entry.getSize();
      return size >= 0 && size < Integer.MAX_VALUE ? in.readNBytes((int) size) : in.readAllBytes();
    }
  }

  private byte[] readChecked(JarFile jar, JarEntry entry) throws IOException {
    try {
      byte[] bytes = read(jar, entry);
      CRC32 crc = new CRC32();
      crc.update(bytes);
      if (crc.getValue() != entry.getCrc()) {
        throw new ZipException("wrong checksum of " + entry.getName());
      }
      return bytes;
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private IOException damaged(IOException cause) {
    return new IOException(
        "%s is damaged or half copied (%s): copy or build it again"
            .formatted(original.getFileName(), cause.getMessage()));
  }

  void delete() {
    copy.toFile().delete();
  }
}
