package dev.tenon.plugins;

import dev.tenon.kernel.Result;
import dev.tenon.plugins.internal.PluginFiles;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Tells which plugins of a folder have changed, once they have stopped changing.
 *
 * <p>It polls. A WatchService would not say when a file is complete, loses events on overflow, sees
 * neither subfolders nor network shares, and ends when a build deletes the folder.
 */
final class FolderWatch implements AutoCloseable {
  private static final long INTERVAL_MILLIS = 250;

  interface Listener {
    Result<Void> changed(List<Path> written, List<Path> deleted);
  }

  private final Path folder;
  private final Listener listener;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Map<Path, Object> reported;

  FolderWatch(Path folder, Listener listener) throws IOException {
    this.folder = folder;
    this.listener = listener;
    this.reported = look();
  }

  void start() {
    Thread thread = new Thread(null, this::run, "tenon-watch-" + folder.getFileName(), 0, false);
    thread.setContextClassLoader(FolderWatch.class.getClassLoader());
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    Map<Path, Object> before = new TreeMap<>(reported);
    while (closed.getCount() > 0) {
      try {
        if (!closed.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS)) {
          Map<Path, Object> now = look();
          report(before, now);
          before = now;
        }
      } catch (IOException | DirectoryIteratorException e) {
        // Files come and go under the listing while a build runs. The next look will do.
      } catch (InterruptedException e) {
        // A hook or an observer has left the flag set. Only closing ends a watch.
      }
    }
  }

  private void report(Map<Path, Object> before, Map<Path, Object> now) {
    List<Path> written = new ArrayList<>();
    now.forEach(
        (path, stamp) -> {
          if (stamp.equals(before.get(path)) && !stamp.equals(reported.put(path, stamp))) {
            written.add(path);
          }
        });
    // While a new file is still being written, it may be the successor of a deleted one.
    boolean awaitsSuccessor = !reported.keySet().containsAll(now.keySet());
    List<Path> deleted = new ArrayList<>(awaitsSuccessor ? List.of() : reported.keySet());
    deleted.removeIf(path -> now.containsKey(path) || before.containsKey(path));
    deleted.forEach(reported::remove);
    if (!written.isEmpty() || !deleted.isEmpty()) {
      Result<Void> followed = listener.changed(written, deleted);
      if (!followed.isOk() && closed.getCount() > 0) {
        Roster.warn(followed.error().withContext("watching " + folder));
      }
    }
  }

  private Map<Path, Object> look() throws IOException {
    Map<Path, Object> stamps = new TreeMap<>();
    for (Path plugin : Files.exists(folder) ? PluginFiles.discover(folder) : List.<Path>of()) {
      stamps.put(plugin, stampOf(plugin));
    }
    return stamps;
  }

  private static Object stampOf(Path plugin) {
    List<Object> stamp = new ArrayList<>();
    try {
      for (Path file : PluginFiles.filesBelow(plugin)) {
        BasicFileAttributes is = Files.readAttributes(file, BasicFileAttributes.class);
        stamp.add(Arrays.asList(file, is.size(), is.lastModifiedTime(), is.fileKey()));
      }
    } catch (IOException e) {
      stamp.add(e.toString()); // If that lasts, loading the plugin will report it.
    }
    return stamp;
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
