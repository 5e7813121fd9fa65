package dev.tenon.host;

import dev.tenon.cluster.Cluster;
import dev.tenon.cluster.ClusterKey;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.plugins.PluginHost;
import dev.tenon.plugins.spi.BatchEngine;
import dev.tenon.plugins.spi.PackedBatch;
import dev.tenon.plugins.spi.WorkerInfo;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.logging.ConsoleHandler;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The cluster that {@code --cluster} names. It connects while the plugins start, and only a batch
 * waits for that. This class is loaded only for calls that have the cluster on their class path.
 */
final class ClusterOfCall implements BatchEngine {
  /** Held, because the JDK forgets the level of a logger that is collected. */
  private static final Logger IGNITE_LOG = Logger.getLogger("dev.tenon.cluster.ignite");

  private final Cluster.Builder builder;

  /** Null after a failure that has been reported. Guarded by this. */
  private @Nullable CompletableFuture<Result<Cluster>> connection;

  private ClusterOfCall(Cluster.Builder builder) {
    this.builder = builder;
    this.connection = connect();
  }

  /** Runs the host's batches on the cluster, until the result is closed. */
  static Registration attach(PluginHost host, Options options, Terminal terminal) {
    ClusterOfCall engine = new ClusterOfCall(builder(options, terminal));
    host.runBatchesOn(engine);
    return Lifetime.root().own(engine::leave);
  }

  static Cluster.Builder builder(Options options, Terminal terminal) {
    if (options.workers.isEmpty()) {
      throw new WrongCall("give the address of a worker with --cluster HOST:PORT");
    }
    Cluster.Builder builder = Cluster.builder(key(options)).onMessage(terminal::warn);
    HostSetup.blaming("--cluster", () -> options.workers.forEach(builder::address));
    return builder;
  }

  /** Reads the key. With {@code --debug}, it also lets Ignite's warnings through. */
  static ClusterKey key(Options options) {
    if (options.key == null) {
      throw new WrongCall("a cluster needs --key FILE\nTry: tenon cluster init team.key");
    }
    if (options.debug && IGNITE_LOG.getHandlers().length == 0) {
      ConsoleHandler handler = new ConsoleHandler();
      handler.setLevel(Level.FINE);
      IGNITE_LOG.addHandler(handler);
      IGNITE_LOG.setLevel(Level.FINE);
    }
    return ClusterKey.read(options.key).orThrow();
  }

  private CompletableFuture<Result<Cluster>> connect() {
    return CompletableFuture.supplyAsync(
        builder::connect,
        body -> {
          // It inherits nothing, since a plugin's batch may be what starts it.
          Thread thread = new Thread(null, body, "tenon-connect", 0, false);
          thread.setContextClassLoader(ClusterOfCall.class.getClassLoader());
          thread.setDaemon(true);
          thread.start();
        });
  }

  /** A failure is reported once, and the next batch of a shell or console tries again. */
  private Cluster await() throws InterruptedException, ExecutionException {
    CompletableFuture<Result<Cluster>> awaited;
    synchronized (this) {
      if (connection == null) {
        connection = connect();
      }
      awaited = connection;
    }
    Result<Cluster> connected = awaited.get();
    synchronized (this) {
      if (!connected.isOk() && connection == awaited) {
        connection = null;
      }
    }
    return connected.orThrow();
  }

  @Override
  public void run(PackedBatch batch) throws Exception {
    await().run(batch);
  }

  @Override
  public Result<List<WorkerInfo>> workers() {
    return Result.attempt(this::await).flatMap(Cluster::workers);
  }

  /** It does not wait for a connection that nothing has needed. */
  private synchronized void leave() {
    if (connection != null) {
      var unused =
          connection.thenAccept(connected -> connected.toOptional().ifPresent(Cluster::close));
    }
  }
}
