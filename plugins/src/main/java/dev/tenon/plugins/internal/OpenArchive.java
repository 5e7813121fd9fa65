package dev.tenon.plugins.internal;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.net.URLStreamHandler;
import java.nio.charset.StandardCharsets;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** An archive as one class loader uses it: opened on first use, closed for good. Thread-safe. */
final class OpenArchive {
  private final Archive archive;
  private @Nullable JarFile jar;
  private @Nullable ProtectionDomain domain;
  private boolean closed;

  /** What the URLs of its resources start with, as far as any were handed out. */
  private final List<String> roots = new ArrayList<>();

  OpenArchive(Archive archive) {
    this.archive = archive;
  }

  Archive archive() {
    return archive;
  }

  synchronized JarFile jar() throws IOException {
    if (closed) {
      throw new IOException("its plugin was unloaded");
    }
    if (jar == null) {
      jar = archive.open();
    }
    return jar;
  }

  /**
   * Returns a domain that names no class loader. Up to Java 23, a new thread keeps the domains of
   * the code that started it, so a pool that a plugin happened to grow would hold the plugin.
   */
  synchronized ProtectionDomain domain() throws IOException {
    if (domain == null) {
      domain = new ProtectionDomain(new CodeSource(archive.location(), (CodeSigner[]) null), null);
    }
    return domain;
  }

  @SuppressWarnings("deprecation") // Its replacement, URL.of, is not in Java 17.
  synchronized URL urlOf(String entry) throws IOException {
    // URI would normalize the name's accents, and then it would name another entry.
    String path =
        URLEncoder.encode(entry, StandardCharsets.UTF_8).replace("+", "%20").replace("%2F", "/");
    archive.restore();
    String root = archive.location() + "!/";
    if (!roots.contains(root)) {
      roots.add(root);
    }
    return new URL("jar", "", -1, root + path, new Uncached());
  }

  synchronized void close() throws IOException {
    closed = true;
    if (jar != null) {
      jar.close();
      jar = null;
    }
    for (String root : roots) {
      closeCached(root);
    }
    roots.clear();
  }

  /** A URL that was made again from its text has the JDK's handler, and so its cache. */
  private static void closeCached(String root) {
    try {
      if (URI.create("jar:" + root).toURL().openConnection() instanceof JarURLConnection cached) {
        cached.setUseCaches(true);
        cached.getJarFile().close();
      }
    } catch (IOException e) {
      // Then it is not in the cache.
    }
  }

  /** The JDK's own handler keeps each JAR that it has read from open until the process ends. */
  private static final class Uncached extends URLStreamHandler {
    @Override
    protected URLConnection openConnection(URL url) throws IOException {
      URLConnection connection = URI.create(url.toExternalForm()).toURL().openConnection();
      connection.setUseCaches(false);
      return connection;
    }
  }
}
