package dev.tenon.plugins.internal.documents;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.CheckedFunction;
import dev.tenon.kernel.Emitter;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Observable;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.internal.DecorationCount;
import dev.tenon.plugins.internal.HostLog;
import dev.tenon.plugins.internal.locking.HostChangeLock;
import dev.tenon.plugins.internal.locking.QueueServingWait;
import dev.tenon.registries.Classes;
import dev.tenon.registries.DataTypes;
import dev.tenon.serialization.Document;
import dev.tenon.serialization.Editor;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.Input;
import dev.tenon.serialization.Limits;
import dev.tenon.serialization.RawDocument;
import dev.tenon.serialization.internal.host.HostAccess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One document that the host carries across changes of plugins. Thread-safe.
 *
 * <p>A document's objects belong to the classes of plugins, so they must not outlive a reload. The
 * host therefore saves the document to memory before plugins stop, and reads it back afterwards. It
 * is in one of three states:
 *
 * <ul>
 *   <li><b>live</b>: {@code document} is set. During a change {@code snapshot} is set too, so that
 *       a rollback can read the same bytes again with the old version.
 *   <li><b>suspended</b>: only {@code snapshot} is set, and {@code suspensionReason} tells users
 *       why. It stays so after the change if it cannot be read, until a later change brings its
 *       classes back.
 *   <li><b>closed</b>: neither is set.
 * </ul>
 *
 * <p>{@code lock} guards the transitions between the first two. A change holds it from before the
 * save until after the last read, so no edit can fall between them. Closing takes no lock, because
 * a lifetime that ends must not wait for a user. It sets {@code closed} and clears the fields, and
 * the holder of the lock clears them again as it unlocks, in case it has stored into them since.
 *
 * @param <T> the type of the content
 */
public final class KeptDocument<T> {

  /** Reads the document back, with the classes that are there by then. */
  interface Reader<T> {
    Result<Document<T>> read(Input input, Id identification);
  }

  private final ReentrantLock lock = new ReentrantLock(true);
  private final Id identification;
  private final Function<Document<T>, Reader<T>> readers;
  private final HostChangeLock changeLock;
  private final Registration ownership;
  private final Emitter<Path> saves = Emitter.create();
  private volatile @Nullable Document<T> document;
  private volatile @Nullable Snapshot<T> snapshot;
  private volatile boolean closed;
  private volatile boolean closedByUser;
  private volatile boolean heldByChange;
  private @Nullable BaseError suspensionReason;

  /** The {@link DecorationCount} when its objects were made. */
  private volatile long decoratedAt = DecorationCount.now();

  /** What was live until this change, and is still to be freed. */
  private @Nullable Document<T> replaced;

  /** Made at the first edit. While the document is live, the editor has the newest state of it. */
  private volatile @Nullable Editor<T> editor;

  /** Frees the objects that only the history of {@link #replaced} had. */
  private @Nullable Supplier<Result<Void>> replacedHistory;

  /** Whether the editor's observers are still to be told that all objects are new. */
  private boolean isReplacementUntold;

  private static final class Snapshot<T> {
    final Input input;

    /** Null if the document has no editor. */
    HostAccess.@Nullable SavedHistory history;

    final Reader<T> reader;
    final HostAccess.SaveRules rules;

    final Limits limits;

    Snapshot(Input input, Reader<T> reader, Document<T> document) {
      this.limits = document.limits();
      this.rules = HostAccess.get().saveRulesOf(document);
      this.input = input;
      this.reader = reader;
    }
  }

  KeptDocument(
      Document<T> document,
      Function<Document<T>, Reader<T>> readers,
      HostChangeLock changeLock,
      Function<KeptDocument<T>, Registration> register) {
    this.changeLock = changeLock;
    this.identification = document.identification();
    this.readers = readers;
    this.document = document;
    this.ownership = register.apply(this);
  }

  /** Runs {@code action} on the live document, under the lock. */
  public <R extends @Nullable Object> Result<R> use(
      CheckedFunction<? super Document<T>, ? extends R> action) {
    return locked(() -> action.apply(live()));
  }

  /** Replaces the live document with what {@code edit} makes of it. */
  public Result<Void> update(CheckedFunction<Document<T>, Document<T>> edit) {
    return locked(
            () -> {
              Document<T> next = requireNonNull(edit.apply(live()));
              document = next;
              if (editor != null) {
                HostAccess.get().restart(editor, next);
                HostAccess.get().announceReplacement(editor);
              }
              return next;
            })
        .withoutValue();
  }

  /** Runs {@code action} on the document's editor, under the lock. */
  public <R extends @Nullable Object> Result<R> edit(
      CheckedFunction<? super Editor<T>, ? extends R> action) {
    return locked(
        () -> {
          Document<T> current = live();
          Editor<T> own = editor != null ? editor : Editor.of(current);
          editor = own;
          return action.apply(own);
        });
  }

  /** Takes over what the editor has made of a live document. For the holder of the lock. */
  private @Nullable Document<T> current() {
    Editor<T> own = editor;
    if (own != null && document != null && !closed) {
      document = own.document();
    }
    return document;
  }

  /** Saves the live document, or else the snapshot of a suspended one. */
  public Result<Void> write(Path file) {
    return locked(
        () -> {
          Snapshot<T> saved = snapshot;
          (saved != null
                  ? RawDocument.read(saved.input).flatMap(raw -> raw.write(file))
                  : live().write(file))
              .orThrow();
          return saves.emit(file).recover(KeptDocument::logged).orThrow();
        });
  }

  /** A failed observer does not take the save back. */
  private static Result<Void> logged(BaseError error) {
    HostLog.warn(error);
    return Result.ok();
  }

  /** Returns the files that {@link #write} has saved, as events under the lock. */
  public Observable<Path> saves() {
    return saves;
  }

  /** Drops the document without saving or freeing it. */
  public void close() {
    closedByUser = true;
    ownership.close();
  }

  private <R extends @Nullable Object> Result<R> locked(Callable<? extends R> body) {
    return Result.attempt(
        () -> {
          BaseError refusal = changeLock.acquire(lock, this, () -> heldByChange);
          if (refusal != null) {
            throw new ResultException(refusal);
          }
          try {
            return body.call();
          } finally {
            unlock();
          }
        });
  }

  private Document<T> live() {
    Document<T> current = current();
    if (current != null) {
      return current;
    }
    if (snapshot != null && suspensionReason != null) {
      throw new ResultException(suspensionReason);
    }
    String why = closedByUser ? "" : ": the lifetime that opened it, or its type's, has ended";
    throw new ResultException(new IllegalStateError(this + " is closed" + why));
  }

  /** Moves to the closed state. It needs no lock. */
  void drop() {
    closed = true;
    document = null;
    snapshot = null;
    editor = null;
  }

  /**
   * Tells whether it is live, and reading it again would make a placeholder real or add a
   * decorator.
   */
  boolean wouldGainFromRereading() {
    Document<T> current = document;
    return current != null
        && (decoratedAt != DecorationCount.now()
            || current.missingIds().stream()
                .anyMatch(
                    id ->
                        Classes.find(id).isPresent() || DataTypes.registry().find(id).isPresent()));
  }

  boolean isHeldByThisThread() {
    return lock.isHeldByCurrentThread();
  }

  boolean isLive() {
    return document != null;
  }

  /** Locks it for a change, and tells whether that was possible in time. */
  boolean tryLockForChange(Duration timeout) throws InterruptedException {
    if (lock.isHeldByCurrentThread()) {
      throw new ResultException(
          new IllegalStateError(this + " is in use by this thread: change plugins outside use()"));
    }
    long start = System.nanoTime();
    while (!QueueServingWait.tryLockBriefly(lock)) {
      if (System.nanoTime() - start >= TimeUnit.NANOSECONDS.convert(timeout)) {
        return false;
      }
    }
    heldByChange = true;
    return true;
  }

  /** Ends {@link #tryLockForChange}. */
  void unlockAfterChange() {
    replaced = null;
    replacedHistory = null;
    Editor<T> own = editor;
    if (isReplacementUntold && own != null && document != null) {
      var unused =
          runningHooks(() -> Result.attempt(() -> HostAccess.get().announceReplacement(own)));
    }
    isReplacementUntold = false;
    heldByChange = false;
    unlock();
  }

  private void unlock() {
    var unused =
        current(); // So that a change sees, without the lock, which classes the document lacks.
    if (closed) {
      drop(); // It was closed meanwhile, and the holder may have stored into it since.
    }
    lock.unlock();
  }

  /** Saves it to memory. It stays live until {@link #suspend}. */
  void takeSnapshot() {
    Document<T> current = current();
    if (current != null) {
      byte[] bytes =
          runningHooks(() -> current.toBytes(current.format().orElse(Format.BINARY)))
              .withContext("cannot keep " + this)
              .orThrow();
      Input input = Input.of(bytes).withName(toString()).withLimits(current.limits());
      Snapshot<T> saved = new Snapshot<>(input, readers.apply(current), current);
      Editor<T> own = editor;
      saved.history = own == null ? null : saveHistory(own, current.format().orElse(Format.BINARY));
      snapshot = saved;
    }
  }

  /** A value in the history that can no longer be written costs the history, and not the change. */
  private HostAccess.SavedHistory saveHistory(Editor<T> own, Format format) {
    Result<HostAccess.SavedHistory> saved =
        runningHooks(() -> Result.attempt(() -> HostAccess.get().saveHistory(own, format)));
    if (saved.isOk()) {
      return saved.orThrow();
    }
    HostLog.warn(saved.error().withContext(this + " loses its undo history"));
    own.clearHistory();
    return HostAccess.get().saveHistory(own, format);
  }

  /** Takes the objects out of use, for {@link #freeReplaced}. */
  void suspend() {
    if (document != null) {
      replaced = document;
      Snapshot<T> saved = snapshot;
      if (saved != null && saved.history != null) {
        replacedHistory = saved.history.freeing();
        saved.history.suspend();
      }
      suspensionReason = new IllegalStateError(this + " is away while plugins change");
      document = null;
    }
  }

  /** Reads it back, and keeps the bytes until {@link #dropSnapshotIfLive}. */
  Result<Void> restore() {
    Snapshot<T> saved = snapshot;
    if (saved == null) {
      return Result.ok();
    }
    long decorations = DecorationCount.now();
    HostAccess.SavedHistory history = saved.history;
    byte[] withHistory = history == null ? null : history.bytes();
    Input input =
        withHistory == null
            ? saved.input
            : Input.of(withHistory).withName(toString()).withLimits(saved.limits);
    Result<Document<T>> read =
        runningHooks(
            () -> Lifetime.root().call(() -> saved.reader.read(input, identification).orThrow()));
    if (read.isOk()) {
      decoratedAt = decorations;
      replaced = document;
      Document<T> fresh = HostAccess.get().withSaveRules(read.orThrow(), saved.rules);
      if (history != null) {
        replacedHistory = history.freeing();
        fresh = history.resume(fresh);
        isReplacementUntold = true;
      }
      document = fresh;
    } else {
      suspensionReason = read.error();
    }
    return read.withoutValue();
  }

  /** Runs the FREE hooks of the objects that were live before the last suspension or reading. */
  void freeReplaced() {
    Document<T> old = replaced;
    replaced = null;
    Supplier<Result<Void>> history = replacedHistory;
    replacedHistory = null;
    Result<Void> freed =
        Result.all(
                List.of(
                    old == null ? Result.ok() : runningHooks(old::free),
                    history == null ? Result.ok() : runningHooks(history)))
            .withoutValue();
    if (!freed.isOk()) {
      HostLog.warn(freed.error().withContext("freeing " + this));
    }
  }

  /**
   * Runs a step that calls the objects' hooks, which could wait for a job that needs this document.
   */
  private <R extends @Nullable Object> Result<R> runningHooks(Supplier<Result<R>> step) {
    changeLock.enterHook(this);
    try {
      return step.get();
    } finally {
      changeLock.leaveHook();
    }
  }

  void dropSnapshotIfLive() {
    if (document != null) {
      snapshot = null;
    }
  }

  @Override
  public String toString() {
    return "the open document " + identification;
  }
}
