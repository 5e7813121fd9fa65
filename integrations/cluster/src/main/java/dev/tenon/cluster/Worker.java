package dev.tenon.cluster;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.cluster.internal.messages.Calls;
import dev.tenon.cluster.internal.node.Address;
import dev.tenon.cluster.internal.node.FormerPeers;
import dev.tenon.cluster.internal.node.Handshake;
import dev.tenon.cluster.internal.node.Node;
import dev.tenon.cluster.internal.node.NodeFolder;
import dev.tenon.cluster.internal.node.NodeSetup;
import dev.tenon.cluster.internal.node.Resources;
import dev.tenon.cluster.internal.tasks.HostedTasks;
import dev.tenon.cluster.internal.tasks.TaskHost;
import dev.tenon.cluster.internal.tasks.TaskProcess;
import dev.tenon.cluster.internal.tasks.TaskServer;
import dev.tenon.cluster.internal.worker.WorkerService;
import dev.tenon.kernel.CheckedFunction;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.plugins.PluginHost;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * Runs the tasks of callers that hold the key, with the plugins that they send.
 *
 * <pre>{@code
 * Worker worker = Worker.builder(key).listen("10.0.0.5:47500").start(host).orThrow();
 * }</pre>
 *
 * <p>It listens on its port, and for data on the first free one from 100 above that. Both speak
 * only TLS. Thread-safe. It keeps the JVM alive until it is closed, which happens with {@linkplain
 * Lifetime#ofCaller() the caller's lifetime} at the latest.
 */
public final class Worker implements AutoCloseable {
  private final Lifetime lifetime;
  private final String address;

  private Worker(Builder builder, CheckedFunction<NodeFolder, TaskHost> starter, Lifetime lifetime)
      throws Exception {
    this.lifetime = lifetime;
    Resources.checkJvmOptions();
    InetSocketAddress local = builder.listen.resolve();
    List<InetSocketAddress> given = builder.joined.stream().map(Address::resolve).toList();
    address = Address.of(local).toString();
    Handshake.checkBeforeListening(local, given, builder.key.tls, builder.remarks);
    NodeFolder folder = NodeFolder.claim(builder.folder, "worker");
    lifetime.own(folder);
    WorkerService service =
        new WorkerService(() -> starter.apply(folder), folder, builder.cacheLimit, builder.remarks);
    NodeSetup setup =
        new NodeSetup(
            "tenon-" + UUID.randomUUID(),
            builder.key.tls,
            local,
            builder.threads,
            folder.temporary("ignite"));
    lifetime.own(Calls.answerOn(setup.name(), service::answer));
    try {
      FormerPeers former =
          FormerPeers.load(
              builder.folder.resolve("peers"), address + "-" + builder.key.fingerprint());
      lifetime.own(Node.start(setup, given, former, builder.remarks, service::releaseAbandoned));
    } finally {
      lifetime.own(service); // It closes first, because the node waits for the running calls.
    }
  }

  /** Starts to describe a worker for the callers that have this key. */
  public static Builder builder(ClusterKey key) {
    return new Builder(requireNonNull(key, "key"));
  }

  /**
   * Runs tasks in {@code host} for the worker that has {@linkplain Builder#startIsolated started
   * this process}, and returns when that has ended. The JVM is halted 10 seconds later, if it still
   * runs.
   */
  public static Result<Void> serveTasks(PluginHost host) {
    return Result.attempt(() -> TaskServer.serve(host));
  }

  /** Returns where it listens, as {@code HOST:PORT}. */
  public String address() {
    return address;
  }

  /** Stops its tasks, which then run on other workers, and leaves the cluster. */
  @Override
  public void close() {
    lifetime.close();
  }

  /** The options of a worker. For one thread. */
  public static final class Builder {
    private final ClusterKey key;
    private final List<Address> joined = new ArrayList<>();
    private Address listen = Address.LOOPBACK;
    private int threads = Runtime.getRuntime().availableProcessors();
    private long cacheLimit = 2L << 30;
    private Path folder = NodeFolder.standardParent();
    private Consumer<String> remarks = Node::log;

    private Builder(ClusterKey key) {
      this.key = key;
    }

    /**
     * Sets the address at which the others reach this worker, as {@code HOST:PORT}. The default is
     * {@code 127.0.0.1:47500}, which serves this machine only.
     *
     * @throws IllegalArgumentException if it has another form
     */
    @CanIgnoreReturnValue
    public Builder listen(String hostAndPort) {
      listen = Address.parse(hostAndPort);
      return this;
    }

    /**
     * Adds the address of another worker. If none answers, this one runs alone until one does.
     *
     * @throws IllegalArgumentException if it is not {@code HOST:PORT}
     */
    @CanIgnoreReturnValue
    public Builder join(String hostAndPort) {
      joined.add(Address.parse(hostAndPort));
      return this;
    }

    /**
     * Sets how many tasks run at once. The default is one for each processor.
     *
     * @throws IllegalArgumentException unless it is from 1 to 1,024
     */
    @CanIgnoreReturnValue
    public Builder threads(int count) {
      if (count < 1 || count > 1024) {
        throw new IllegalArgumentException("expected from 1 to 1024 threads, found " + count);
      }
      threads = count;
      return this;
    }

    /**
     * Sets how many bytes of JARs and inputs it keeps. The default is 2 GiB. A batch that needs
     * more is refused.
     *
     * @throws IllegalArgumentException if it is not positive
     */
    @CanIgnoreReturnValue
    public Builder cacheLimit(long bytes) {
      if (bytes < 1) {
        throw new IllegalArgumentException("expected a positive size");
      }
      cacheLimit = bytes;
      return this;
    }

    /**
     * Sets the folder in which it makes an owner-only one for its files. The default is {@code
     * tenon/cluster} in {@code $XDG_CACHE_HOME} or {@code ~/.cache}. Processes may share it.
     */
    @CanIgnoreReturnValue
    public Builder folder(Path folder) {
      this.folder = requireNonNull(folder, "folder");
      return this;
    }

    /**
     * Sets who gets sentences about what it does, such as refusing a batch. Any thread may call it.
     * By default they are logged.
     */
    @CanIgnoreReturnValue
    public Builder onMessage(Consumer<? super String> observer) {
      this.remarks = observer::accept;
      return this;
    }

    /**
     * Starts a worker that loads its callers' plugins into {@code host}, with that host's vetoes,
     * services and settings. The host must not run those plugins itself. A task that ends the JVM
     * ends this worker; {@link #startIsolated} avoids that.
     */
    public Result<Worker> start(PluginHost host) {
      requireNonNull(host, "host");
      return Startup.within(
          "worker", lifetime -> new Worker(this, own -> new HostedTasks(host, threads), lifetime));
    }

    /**
     * Starts a worker that runs tasks in another process, and starts that again if a task ends it.
     * The process builds a host and calls {@link #serveTasks}. Give its JVM {@code
     * -XX:+ExitOnOutOfMemoryError}, and redirect its output, which nobody reads.
     */
    public Result<Worker> startIsolated(ProcessBuilder process) {
      requireNonNull(process, "process");
      int count = threads;
      return Startup.within(
          "worker",
          lifetime ->
              new Worker(
                  this,
                  own -> TaskProcess.start(process, count, own.temporary("exited")),
                  lifetime));
    }
  }
}
