package dev.tenon.cluster.internal.caller;

import static java.util.Objects.requireNonNull;

import dev.tenon.cluster.internal.caller.Feed.State;
import dev.tenon.cluster.internal.caller.TaskLedger.Entry;
import dev.tenon.cluster.internal.messages.Calls;
import dev.tenon.cluster.internal.messages.Reply;
import dev.tenon.cluster.internal.messages.Request;
import dev.tenon.cluster.internal.node.Member;
import dev.tenon.cluster.internal.node.Node;
import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.TimeoutError;
import dev.tenon.plugins.spi.PackedBatch;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs one batch on the workers. All its state belongs to the thread that calls {@link #run}.
 * Ignite's threads only put replies into a queue, so no plugin's code ever runs on them.
 *
 * <p>A worker gets one call for each of its threads, and one more that waits there and hides the
 * network's delay. Each reply earns it the next call, so a faster worker gets more tasks.
 *
 * <p>Ignite notices that a worker is gone or frozen, and fails the calls to it. Their tasks go back
 * to the {@link TaskLedger}.
 */
public final class Dispatch {
  private static final long TICK_MILLIS = 100;

  private final Node node;
  private final Executor waits;
  private final Duration workerTimeout;
  private final Consumer<String> remarks;
  private final PackedBatch batch;
  private final Shipment shipment;
  private final TaskLedger ledger;
  private final Map<UUID, Feed> feeds = new LinkedHashMap<>();
  private final BlockingQueue<Runnable> replies = new LinkedBlockingQueue<>();

  /** The threads of all workers that have not refused the batch, whether they are ready or not. */
  private int usableThreads;

  private long lastHadWorker = System.nanoTime();
  private String lastLoss = "";

  /** Prepares a run. {@code waits} runs what blocks on one worker. */
  public Dispatch(
      Node node,
      Executor waits,
      Duration workerTimeout,
      Consumer<String> remarks,
      PackedBatch batch)
      throws GeneralSecurityException {
    this.node = node;
    this.waits = waits;
    this.workerTimeout = workerTimeout;
    this.remarks = remarks;
    this.batch = batch;
    this.shipment = new Shipment(batch);
    this.ledger = new TaskLedger(batch);
  }

  /** Returns when the batch is finished, and throws if it is cancelled or no worker can run it. */
  public void run(BooleanSupplier isClosed) throws InterruptedException {
    try {
      long nextTick = System.nanoTime();
      while (!batch.isFinished()) {
        Jobs.throwIfCancelled();
        if (isClosed.getAsBoolean()) {
          throw new IllegalStateException("the connection to the cluster has been closed");
        } else if (System.nanoTime() - nextTick >= 0) {
          nextTick = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TICK_MILLIS);
          followWorkers();
          continue;
        }
        Runnable reply = replies.poll(TICK_MILLIS, TimeUnit.MILLISECONDS);
        if (reply != null) {
          reply.run();
        }
      }
      feeds.values().stream()
          .filter(feed -> feed.refusal != null)
          .forEach(feed -> remarks.accept(requireNonNull(feed.refusal).message()));
    } finally {
      feeds.values().forEach(this::release);
    }
  }

  private void followWorkers() {
    List<Member> members = node.members();
    Set<UUID> present = members.stream().map(Member::id).collect(Collectors.toSet());
    for (Feed feed : List.copyOf(feeds.values())) {
      if (!present.contains(feed.worker.id())) {
        feed.isOver = true;
        feeds.remove(feed.worker.id());
      }
    }
    members.forEach(member -> feeds.computeIfAbsent(member.id(), id -> new Feed(member)));
    usableThreads =
        feeds.values().stream()
            .filter(feed -> feed.state != State.REFUSED)
            .mapToInt(feed -> feed.worker.threads())
            .sum();
    feeds.values().forEach(this::feed);
    checkThatAWorkerIsLeft();
  }

  private void checkThatAWorkerIsLeft() {
    List<BaseError> refusals =
        feeds.values().stream().flatMap(feed -> Stream.ofNullable(feed.refusal)).toList();
    if (!feeds.isEmpty() && refusals.size() == feeds.size()) {
      throw new ResultException(
          refusals.size() == 1
              ? refusals.get(0)
              : new AggregatedError("no worker can run the batch", refusals));
    } else if (feeds.values().stream()
        .anyMatch(feed -> feed.state != State.REFUSED && !feed.wasLost)) {
      lastHadWorker = System.nanoTime();
    } else if (System.nanoTime() - lastHadWorker > workerTimeout.toNanos()) {
      throw new ResultException(
          new TimeoutError(
              "the cluster has had no worker for "
                  + workerTimeout.toSeconds()
                  + " seconds"
                  + lastLoss));
    }
  }

  /** Gives a worker what it can take now. */
  private void feed(Feed feed) {
    if (feed.isOver || feed.isPaused()) {
      return;
    } else if (feed.state == State.NEW) {
      prepare(feed);
    }
    // The last tasks do not queue at one worker while another may fall idle.
    while (feed.state == State.READY
        && feed.calls < feed.worker.threads() + (ledger.waiting() > usableThreads ? 1 : 0)) {
      int fairShare = Math.max(1, ledger.waiting() / (2 * Math.max(1, usableThreads)));
      List<Entry> entries = ledger.take(Math.min(feed.tasksPerCall, fairShare));
      if (entries.isEmpty()) {
        return;
      }
      feed.calls++;
      UUID id = feed.batch;
      Request run =
          new Request.Run(
              id,
              entries.stream().map(entry -> entry.task().value()).toList(),
              entries.get(0).mustRunAlone());
      var unused =
          Calls.send(node, feed.worker, run)
              .whenComplete((reply, lost) -> replies.add(() -> ran(feed, id, entries, reply)));
    }
  }

  private void prepare(Feed feed) {
    Optional<String> mismatch = feed.worker.mismatch();
    if (mismatch.isPresent()) {
      refuse(feed, new IllegalStateError(mismatch.get()));
      return;
    }
    feed.state = State.PREPARING;
    UUID id = feed.batch;
    feed.preparation =
        CompletableFuture.runAsync(
            () -> {
              Result<Reply> reply =
                  Result.attempt(() -> shipment.deliver(node, feed.worker, id, () -> !feed.isOver));
              replies.add(() -> prepared(feed, reply.isOk() ? reply.orThrow() : null));
            },
            waits);
  }

  /** The reply is null if the call was lost. */
  private void prepared(Feed feed, @Nullable Reply reply) {
    feed.wasLost = reply == null;
    if (reply instanceof Reply.Done) {
      feed.state = State.READY;
      feed(feed);
    } else if (reply instanceof Reply.Refused refused) {
      refuse(feed, refused.reason());
    } else {
      if (reply == null) {
        lastLoss = "; " + feed.worker.name() + " cannot be reached";
      }
      prepareAgain(feed);
    }
  }

  /** The reply is null if the call was lost. */
  private void ran(Feed feed, UUID id, List<Entry> entries, @Nullable Reply reply) {
    feed.calls--;
    String name = feed.worker.name();
    boolean isCurrent = feed.state == State.READY && id.equals(feed.batch);
    if (reply instanceof Reply.Ended ended) {
      int count = ended.outcomes().size();
      feed.noteSpeed(count, ended.nanos());
      ledger.giveBack(entries.subList(count, entries.size()));
      for (int i = 0; i < count && !batch.isFinished(); i++) {
        Jobs.throwIfCancelled();
        entries.get(i).task().end(name, ended.outcomes().get(i).toResult());
      }
    } else if (reply instanceof Reply.Died died) {
      ledger.lose(entries, name, "its process " + died.how());
    } else if (reply == null) {
      lastLoss = "; " + name + " was lost while it ran tasks";
      ledger.lose(entries, name, "its worker ended or was cut off");
      if (!feed.wasLost) {
        // A caller reaches the cluster through one worker, and may lose all calls with that one.
        String what = node.members().isEmpty() ? "the connection to " : "the worker ";
        remarks.accept("lost " + what + name + "; its tasks will run again");
      }
      feed.wasLost = true;
      if (isCurrent) {
        prepareAgain(feed);
      }
    } else {
      ledger.giveBack(entries);
      feed.pause();
      if (isCurrent && reply instanceof Reply.Refused refused) {
        refuse(feed, refused.reason());
      } else if (isCurrent && reply instanceof Reply.Unknown) {
        prepareAgain(feed);
      }
    }
    feed(feed);
  }

  private void refuse(Feed feed, BaseError reason) {
    feed.state = State.REFUSED;
    feed.refusal = reason.withContext("the worker " + feed.worker.name() + " cannot run the batch");
    sendRelease(feed);
  }

  /**
   * A new Id keeps the late replies and the release of the old attempt from touching the new one.
   */
  private void prepareAgain(Feed feed) {
    sendRelease(feed);
    feed.batch = UUID.randomUUID();
    feed.state = State.NEW;
    feed.pause();
  }

  private void release(Feed feed) {
    feed.isOver = true;
    if (feed.state != State.REFUSED) {
      sendRelease(feed);
    }
  }

  /** It follows the preparation, which would else announce the batch again after its release. */
  private void sendRelease(Feed feed) {
    if (feed.worker.mismatch().isEmpty()) {
      Node sender = node; // The lambda must not keep this batch, and with it a plugin.
      Member worker = feed.worker;
      Request release = new Request.Release(feed.batch);
      var unused =
          feed.preparation.thenComposeAsync(prepared -> Calls.send(sender, worker, release), waits);
    }
  }
}
