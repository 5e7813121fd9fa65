package dev.tenon.plugins;

import static java.util.Objects.requireNonNull;

import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.TimeoutError;
import dev.tenon.registries.Classes;
import dev.tenon.registries.DataTypes;
import dev.tenon.serialization.Document;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.Input;
import dev.tenon.serialization.Limits;
import dev.tenon.serialization.RawDocument;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A document that outlasts changes of plugins; see {@link PluginHost#keepOpen(Document, Class)}.
 *
 * <p>Before plugins stop, the host saves it to memory, and afterwards it reads it back. Its objects
 * are then new ones: the new version's, migrated, or placeholders while their plugin is away. So
 * keep none of them outside {@link #use}. As with a file, only what is written comes back: the
 * document's limits and substitution do not.
 *
 * <p>Thread-safe. One thread uses it at a time, and a change of plugins waits for that thread. It
 * is closed with the lifetime that opened it at the latest.
 *
 * @param <T> the type of the content
 */
public final class OpenDocument<T> implements AutoCloseable {
  /*
   * States, guarded by `lock`: live (`document`), parked (`bytes`, and `absence` says why), closed
   * (neither). The changing thread holds the lock from before parking until after arriving.
   */

  /** What was written in this very process needs no limits. */
  private static final Limits WIDEST =
      Limits.standard().withSize(2_000_000_000).withDepth(1000).withLength(2_000_000_000);

  private static final long CANCEL_CHECK_MILLIS = 20;

  /** Reads the document back, with the classes that are there by then. */
  interface Reader<T> {
    Result<Document<T>> read(Input input, Id identification);
  }

  private final ReentrantLock lock = new ReentrantLock(true);
  private final Id identification;
  private final Function<Document<T>, Reader<T>> readers;
  private final Registration ownership;
  private volatile @Nullable Document<T> document;
  private volatile @Nullable Parked<T> parked;
  private volatile boolean closed;
  private @Nullable BaseError absence;

  private static final class Parked<T> {
    final Input input;
    final Reader<T> reader;

    Parked(byte[] bytes, String name, Reader<T> reader) {
      this.input = Input.of(bytes).withName(name).withLimits(WIDEST);
      this.reader = reader;
    }
  }

  OpenDocument(
      Document<T> document,
      Function<Document<T>, Reader<T>> readers,
      Function<OpenDocument<T>, Registration> register) {
    this.identification = document.identification();
    this.readers = readers;
    this.document = document;
    this.ownership = register.apply(this);
  }

  /**
   * Runs {@code action} on the document as it is now, which it may edit in place.
   *
   * @return its value or what it threw; or why there is no document, as when the plugin with the
   *     content's own class is away
   */
  public <R extends @Nullable Object> Result<R> use(
      Function<? super Document<T>, ? extends R> action) {
    return locked(() -> action.apply(live()));
  }

  /** As {@link #use}, and keeps the document that {@code edit} returns. For immutable contents. */
  public Result<Void> update(UnaryOperator<Document<T>> edit) {
    return locked(() -> document = requireNonNull(edit.apply(live()))).withoutValue();
  }

  /** Saves it as {@link Document#write(Path)} does, even while {@link #use} finds no document. */
  public Result<Void> write(Path file) {
    return locked(
        () -> {
          Parked<T> away = parked;
          return (away != null
                  ? RawDocument.read(away.input).flatMap(raw -> raw.write(file))
                  : live().write(file))
              .orThrow();
        });
  }

  /** Drops the document without saving it. */
  @Override
  public void close() {
    ownership.close();
  }

  private <R extends @Nullable Object> Result<R> locked(Callable<? extends R> body) {
    return Result.attempt(
        () -> {
          // The holder may be a change that waits for this very job to end.
          while (!lock.tryLock(CANCEL_CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
            Jobs.throwIfCancelled();
          }
          try {
            return body.call();
          } finally {
            unlock();
          }
        });
  }

  private Document<T> live() {
    Document<T> current = document;
    if (current != null) {
      return current;
    }
    throw new ResultException(
        parked != null && absence != null ? absence : new IllegalStateError(this + " is closed"));
  }

  void drop() {
    closed = true;
    document = null;
    parked = null;
  }

  /** Tells whether reading it again would make a placeholder real, or bring it back. */
  boolean isIncomplete() {
    Document<T> current = document;
    return current == null
        || current.missingIds().stream()
            .anyMatch(
                id -> Classes.find(id).isPresent() || DataTypes.registry().find(id).isPresent());
  }

  boolean isLive() {
    return document != null;
  }

  void lock(Duration timeout) throws InterruptedException {
    if (lock.isHeldByCurrentThread()) {
      throw new ResultException(
          new IllegalStateError(this + " is in use by this thread: change plugins outside use()"));
    }
    if (!lock.tryLock(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS)) {
      throw new ResultException(new TimeoutError(this + " is still in use: try again later"));
    }
  }

  void unlock() {
    if (closed) {
      drop(); // It was closed meanwhile, and the holder may have stored into it since.
    }
    lock.unlock();
  }

  /** Saves it to memory. It stays live until {@link #leave}. */
  void pack() {
    Document<T> current = document;
    if (current != null) {
      byte[] bytes =
          current
              .toBytes(current.format().orElse(Format.BINARY))
              .withContext("cannot keep " + this)
              .orThrow();
      parked = new Parked<>(bytes, toString(), readers.apply(current));
    }
  }

  /** Lets go of the objects. */
  void leave() {
    if (document != null) {
      absence = new IllegalStateError(this + " is away while plugins change");
      document = null;
    }
  }

  /** Reads it back, and keeps the bytes until {@link #settle}. */
  Result<Void> arrive() {
    Parked<T> away = parked;
    if (away == null) {
      return Result.ok();
    }
    Result<Document<T>> read =
        Lifetime.root().call(() -> away.reader.read(away.input, identification).orThrow());
    if (read.isOk()) {
      document = read.orThrow();
    } else {
      absence = read.error();
    }
    return read.withoutValue();
  }

  void settle() {
    if (document != null) {
      parked = null;
    }
  }

  @Override
  public String toString() {
    return "the open document " + identification;
  }
}
