package dev.tenon.cluster;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.cluster.internal.caller.Dispatch;
import dev.tenon.cluster.internal.messages.Calls;
import dev.tenon.cluster.internal.messages.Reply;
import dev.tenon.cluster.internal.messages.Request;
import dev.tenon.cluster.internal.node.Address;
import dev.tenon.cluster.internal.node.Daemons;
import dev.tenon.cluster.internal.node.FormerPeers;
import dev.tenon.cluster.internal.node.Handshake;
import dev.tenon.cluster.internal.node.Member;
import dev.tenon.cluster.internal.node.Node;
import dev.tenon.cluster.internal.node.NodeFolder;
import dev.tenon.cluster.internal.node.NodeSetup;
import dev.tenon.cluster.internal.node.Resources;
import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.plugins.spi.BatchEngine;
import dev.tenon.plugins.spi.PackedBatch;
import dev.tenon.plugins.spi.WorkerInfo;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A connection to the {@link Worker}s, on which a host runs its batches.
 *
 * <pre>{@code
 * try (Cluster cluster = Cluster.builder(key).address("10.0.0.5:47500").connect().orThrow()) {
 *   host.runBatchesOn(cluster);
 * }
 * }</pre>
 *
 * <p>It listens on no port. If it loses its connection, it tries all workers that it has seen.
 * Thread-safe. It is closed with {@linkplain Lifetime#ofCaller() the caller's lifetime} at the
 * latest.
 */
public final class Cluster implements BatchEngine, AutoCloseable {
  private static final Duration STATUS_TIME = Duration.ofSeconds(5);

  private final Lifetime lifetime;
  private final Node node;
  private final Duration workerTimeout;
  private final Consumer<String> remarks;
  private final ExecutorService waits = Daemons.executor("tenon-cluster-call");

  private Cluster(Builder builder, Lifetime lifetime) throws IOException, InterruptedException {
    this.lifetime = lifetime;
    this.workerTimeout = builder.workerTimeout;
    this.remarks = builder.remarks;
    lifetime.own(waits::shutdown);
    Resources.checkJvmOptions();
    List<InetSocketAddress> given = builder.addresses.stream().map(Address::resolve).toList();
    InetAddress local = Handshake.awaitAny(given, builder.key.tls, builder.connectTimeout);
    NodeFolder folder = NodeFolder.claim(builder.folder, "caller");
    lifetime.own(folder);
    NodeSetup setup =
        new NodeSetup(
            "tenon-" + UUID.randomUUID(),
            builder.key.tls,
            new InetSocketAddress(local, 0),
            0,
            folder.temporary("ignite"));
    node = Node.start(setup, given, FormerPeers.none(), remarks, current -> false);
    lifetime.own(node);
  }

  /** Starts to describe a connection to the workers that have this key. */
  public static Builder builder(ClusterKey key) {
    return new Builder(requireNonNull(key, "key"));
  }

  @Override
  public void run(PackedBatch batch) throws Exception {
    new Dispatch(node, waits, workerTimeout, remarks, batch).run(lifetime::isEnded);
  }

  /**
   * Lists the workers by their addresses. One that does not answer within 5 seconds is unusable.
   */
  @Override
  public Result<List<WorkerInfo>> workers() {
    return Result.attempt(
        () -> {
          List<CompletableFuture<WorkerInfo>> asked =
              node.members().stream()
                  .sorted(Comparator.comparing(Member::name))
                  .map(this::ask)
                  .toList();
          return Jobs.blocking(() -> asked.stream().map(CompletableFuture::join).toList())
              .orThrow();
        });
  }

  private CompletableFuture<WorkerInfo> ask(Member worker) {
    Optional<String> mismatch = worker.mismatch();
    if (mismatch.isPresent()) {
      return CompletableFuture.completedFuture(WorkerInfo.unusable(worker.name(), mismatch.get()));
    }
    return CompletableFuture.supplyAsync(
            () -> Calls.send(node, worker, new Request.Status()).join(), waits)
        .orTimeout(STATUS_TIME.toMillis(), TimeUnit.MILLISECONDS)
        .handle(
            (reply, lost) ->
                reply instanceof Reply.Load load
                    ? WorkerInfo.of(
                        worker.name(), worker.threads(), load.running(), load.finished())
                    : WorkerInfo.unusable(worker.name(), "it does not answer"));
  }

  /** Leaves the cluster. Running batches fail, and the workers stop their tasks. */
  @Override
  public void close() {
    lifetime.close();
  }

  /** The options of a connection. For one thread. */
  public static final class Builder {
    private final ClusterKey key;
    private final List<Address> addresses = new ArrayList<>();
    private Duration connectTimeout = Duration.ofSeconds(10);
    private Duration workerTimeout = Duration.ofSeconds(30);
    private Path folder = NodeFolder.standardParent();
    private Consumer<String> remarks = Node::log;

    private Builder(ClusterKey key) {
      this.key = key;
    }

    /**
     * Adds the address of a worker, as {@code HOST:PORT}. One that answers leads to all others.
     *
     * @throws IllegalArgumentException if it has another form
     */
    @CanIgnoreReturnValue
    public Builder address(String hostAndPort) {
      addresses.add(Address.parse(hostAndPort));
      return this;
    }

    /** Sets how long {@link #connect} waits for a worker to answer. The default is 10 seconds. */
    @CanIgnoreReturnValue
    public Builder connectTimeout(Duration timeout) {
      connectTimeout = requireNonNull(timeout, "timeout");
      return this;
    }

    /** Sets how long a batch waits while there is no worker. The default is 30 seconds. */
    @CanIgnoreReturnValue
    public Builder workerTimeout(Duration timeout) {
      workerTimeout = requireNonNull(timeout, "timeout");
      return this;
    }

    /** As {@link Worker.Builder#folder}. */
    @CanIgnoreReturnValue
    public Builder folder(Path folder) {
      this.folder = requireNonNull(folder, "folder");
      return this;
    }

    /**
     * Sets who gets sentences about what fails no batch, such as a lost worker. Any thread may call
     * it. By default they are logged.
     */
    @CanIgnoreReturnValue
    public Builder onMessage(Consumer<? super String> observer) {
      this.remarks = observer::accept;
      return this;
    }

    /**
     * Joins the cluster, which takes a few seconds.
     *
     * @return an error if no worker answers in time, or one has another key
     * @throws IllegalStateException if there is no {@linkplain #address address}
     */
    public Result<Cluster> connect() {
      if (addresses.isEmpty()) {
        throw new IllegalStateException("give the address of a worker");
      }
      return Startup.within("cluster", lifetime -> new Cluster(this, lifetime));
    }
  }
}
