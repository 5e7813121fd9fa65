package dev.tenon.plugins.internal.lifecycle;

import dev.tenon.kernel.Result;
import dev.tenon.plugins.internal.HostLog;
import dev.tenon.plugins.internal.files.PluginFiles;
import dev.tenon.plugins.internal.folder.FolderLayout;
import dev.tenon.plugins.internal.folder.WatchPresence;
import dev.tenon.plugins.internal.locking.HostChangeLock;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Follows the plugins of a folder, or one plugin. A change counts once two scans in a row have
 * found the same sizes and times, so that a file which is being written is not loaded. What an
 * installer has committed counts at once, and as a whole.
 *
 * <p>It polls. A WatchService would not say when a file is complete, loses events on overflow, sees
 * neither subfolders nor network shares, and ends when a build deletes the folder.
 */
public final class FolderWatch implements AutoCloseable {
  private static final long INTERVAL_MILLIS = 250;

  /** The step in which the coarsest file system, FAT, keeps times. */
  private static final long COARSEST_TICK_MILLIS = 2000;

  private final Path origin;
  private final boolean isFolder;
  private final FolderSync sync;
  private final HostChangeLock changeLock;
  private final CountDownLatch closed = new CountDownLatch(1);

  /**
   * The stamp of each plugin as it was last passed to {@link FolderSync}. A stamp lists the names,
   * sizes and times of the plugin's files, and is only ever compared with another.
   */
  private final Map<Path, Object> reported;

  private final FolderLayout layout;
  private final WatchPresence presence;

  /** The Id of the last change by an installer that the host has taken or refused. */
  private String followedChange;

  private FolderWatch(Path origin, boolean isFolder, FolderSync sync, HostChangeLock changeLock)
      throws IOException {
    this.origin = origin;
    this.isFolder = isFolder;
    this.sync = sync;
    this.changeLock = changeLock;
    this.layout = new FolderLayout(origin);
    this.followedChange = layout.changeId();
    this.presence = new WatchPresence(layout, followedChange);
    this.reported = scan();
  }

  /**
   * Loads what is at {@code origin} and follows it. The caller holds the change lock.
   *
   * @param isFolder whether {@code origin} is a folder of plugins, and not one plugin
   */
  public static FolderWatch start(
      Path origin, boolean isFolder, FolderSync sync, HostChangeLock changeLock)
      throws IOException {
    if (!Files.exists(origin)) {
      throw new NoSuchFileException(origin.toString());
    }
    FolderWatch watch = new FolderWatch(origin, isFolder, sync, changeLock);
    sync.begin(origin, isFolder);
    watch.presence.announce();
    Thread thread = new Thread(null, watch::run, "tenon-watch-" + origin.getFileName(), 0, false);
    thread.setContextClassLoader(FolderWatch.class.getClassLoader());
    thread.setDaemon(true);
    thread.start();
    return watch;
  }

  private void run() {
    Map<Path, Object> before = new TreeMap<>(reported);
    while (closed.getCount() > 0) {
      try {
        if (!closed.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS)) {
          presence.announce();
          String stamp = layout.stamp();
          String change = layout.changeId();
          Map<Path, Object> now = scan();
          if (!stamp.equals(layout.stamp())) {
            continue;
          }
          if (change.isEmpty() || change.equals(followedChange)) {
            report(before, now);
          } else {
            reportWhole(change, now);
          }
          before = now;
        }
      } catch (IOException | DirectoryIteratorException e) {
        // Files come and go under the listing while a build runs. The next scan sees them.
      } catch (InterruptedException e) {
        // A hook or an observer has left the flag set. Only closing ends a watch.
      }
    }
  }

  private void reportWhole(String change, Map<Path, Object> now) throws IOException {
    List<String> names = layout.changedNames();
    followedChange = change;
    reported.keySet().removeIf(path -> names.contains(String.valueOf(path.getFileName())));
    now.forEach(
        (path, stamp) -> {
          if (names.contains(String.valueOf(path.getFileName()))) {
            reported.put(path, stamp);
          }
        });
    Result<Void> followed =
        changeLock.run(() -> Result.attempt(() -> sync.followWhole(origin))).withoutValue();
    if (closed.getCount() > 0) {
      presence.answer(change, followed);
      if (!followed.isOk()) {
        HostLog.warn(followed.error().withContext("watching " + origin));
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
      Result<Void> followed =
          changeLock.run(() -> Result.attempt(() -> sync.follow(written, deleted))).withoutValue();
      sync.takePostponed().forEach(path -> reported.put(path, "no stamp equals this"));
      if (!followed.isOk() && closed.getCount() > 0) {
        HostLog.warn(followed.error().withContext("watching " + origin));
      }
    }
  }

  private Map<Path, Object> scan() throws IOException {
    Map<Path, Object> stamps = new TreeMap<>();
    for (Path plugin :
        isFolder && Files.exists(origin) ? layout.plugins() : PluginFiles.discoverOne(origin)) {
      stamps.put(plugin, stampOf(plugin));
    }
    return stamps;
  }

  private static Object stampOf(Path plugin) {
    List<Object> stamp = new ArrayList<>();
    try {
      for (Path file : PluginFiles.filesBelow(plugin)) {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        stamp.add(
            Arrays.asList(
                file, attributes.size(), attributes.lastModifiedTime(), attributes.fileKey()));
        if (mayChangeUnseen(attributes.lastModifiedTime())) {
          stamp.add(new Object()); // It equals no other stamp, so the plugin has not rested yet.
        }
      }
    } catch (IOException e) {
      stamp.add(e.toString()); // If that lasts, loading the plugin will report it.
    }
    return stamp;
  }

  /** Tells whether a file's time looks so coarse that a write now could leave it the same. */
  private static boolean mayChangeUnseen(FileTime modified) {
    return modified.to(TimeUnit.MICROSECONDS) % TimeUnit.SECONDS.toMicros(1) == 0
        && Math.abs(System.currentTimeMillis() - modified.toMillis()) < COARSEST_TICK_MILLIS;
  }

  @Override
  public void close() {
    closed.countDown();
    presence.close();
  }
}
