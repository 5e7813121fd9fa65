package dev.tenon.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.cluster.Cluster;
import dev.tenon.cluster.Worker;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import dev.tenon.plugins.PluginHost;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PluginsOnWorkersTest extends ClusterFixture {
  /** Returns what tells the cache's files from others that have been written under their names. */
  private Map<Path, Object> cachedFiles() throws IOException {
    Map<Path, Object> identities = new HashMap<>();
    try (Stream<Path> files = Files.list(folder.resolve("cache/tenon/cluster/worker-1/cache"))) {
      for (Path file : files.toList()) {
        identities.put(file, Files.readAttributes(file, BasicFileAttributes.class).fileKey());
      }
    }
    return identities;
  }

  @Test
  void filesTravelOnceAndTwoCallersEachGetTheirOwnVersion() throws Exception {
    String address = freeAddress();
    TenonProcess worker = worker(address);
    connect(cluster(address));
    work("return", "return", 3).expectAll(3);
    Map<Path, Object> cached = cachedFiles();
    assertThat(cached).hasSize(2);

    Work older = work("pause", "pause", 5_000);
    String newer = caller(address, "2.0", "return", 3, folder).finish(0);
    assertThat(older.job().isFinished()).isFalse();
    older.go();

    assertThat(newer.lines().filter(line -> !line.startsWith("stopped")))
        .hasSize(3)
        .allMatch(line -> line.contains(" 2.0 "));
    assertThat(older.expectAll(5_000)).allMatch(line -> line.contains(" 1.0 "));
    assertThat(worker.output()).containsSubsequence("stopped 1.0", "stopped 2.0");
    assertThat(cachedFiles()).hasSize(5).containsAllEntriesOf(cached);
  }

  @Test
  void anEmbeddedWorkerAsksItsVetoAndKeepsItsCacheWithinItsLimit() throws Exception {
    String address = freeAddress();
    List<String> asked = new CopyOnWriteArrayList<>();
    Path cache = Files.createDirectories(folder.resolve("cache/tenon/cluster/worker-1/cache"));
    Path old = Files.write(cache.resolve("0".repeat(64)), new byte[99_000]);
    PluginHost.Builder vetoing =
        PluginHost.builder()
            .noCache()
            .veto(
                file -> {
                  asked.add(file.sha256());
                  return asked.size() == 1
                      ? Result.fail(new IllegalStateError("not reviewed"))
                      : Result.ok();
                });
    try (PluginHost host = vetoing.build()) {
      Worker.Builder builder =
          Worker.builder(key)
              .listen(address)
              .folder(folder.resolve("cache/tenon/cluster"))
              .cacheLimit(100_000)
              .onMessage(remarks::add);
      try (Worker worker = builder.start(host).orThrow()) {
        assertThat(caller(worker.address(), "1.0", "return", 1, folder).finish(1))
            .contains(
                "the worker "
                    + address
                    + " cannot run the batch: the plugin org.work does not start",
                "not reviewed");
        assertThat(cache.resolve(asked.get(0))).exists();
        assertThat(old).doesNotExist();

        Files.writeString(cache.resolve(asked.get(0)), "damaged");
        assertThat(caller(address, "1.0", "return", 1, folder).finish(0))
            .contains("0 1.0 " + ProcessHandle.current().pid());

        Files.write(plugins("1.0").resolve("work/large"), new byte[100_000]);
        assertThat(caller(address, "1.0", "return", 1, folder).finish(1))
            .contains("the worker's cache holds");
      }
      assertThat(host.plugins()).isEmpty();
    }
  }

  @Test
  void aWorkerOnAnotherVersionOfTenonIsRefusedByName() throws Exception {
    Path other = folder.resolve("other");
    try (Stream<Path> files = Files.walk(TenonProcess.INSTALLATION)) {
      for (Path file : files.toList()) {
        Path copy =
            Files.copy(
                file,
                other.resolve(TenonProcess.INSTALLATION.relativize(file).toString()),
                StandardCopyOption.COPY_ATTRIBUTES);
        if (copy.startsWith(other.resolve("lib"))
            && copy.getFileName().toString().startsWith("tenon-cluster-")) {
          try (FileSystem jar = FileSystems.newFileSystem(copy)) {
            Files.writeString(jar.getPath("dev/tenon/cluster/internal/node/version.txt"), "99.0");
          }
        }
      }
    }
    String address = freeAddress();
    start(other, Map.of(), "worker", "--key", keyFile, "--listen", address)
        .awaitOutput("listening");
    Cluster cluster = connect(cluster(address));

    assertThat(work("return", "return", 1).failure())
        .startsWith(
            "the worker "
                + address
                + " cannot run the batch: it runs Tenon 99.0, and the caller runs ");
    assertThat(cluster.workers().orThrow().get(0).problem().orElseThrow()).contains("99.0");
  }
}
