package dev.tenon.plugins;

import dev.tenon.kernel.CheckedConsumer;
import dev.tenon.kernel.CheckedFunction;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Observable;
import dev.tenon.kernel.Result;
import dev.tenon.plugins.internal.documents.KeptDocument;
import dev.tenon.serialization.Document;
import dev.tenon.serialization.Editor;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A document that outlasts changes of plugins; see {@link PluginHost#keepOpen(Document, Class)}.
 *
 * <p>Before plugins stop, the host saves it to memory, and afterwards it reads it back. Its objects
 * are then new ones: the new version's, migrated, or placeholders while their plugin is away. So
 * keep none of them outside {@link #use}. The old ones are {@linkplain Document#free() freed}. As
 * with a file, only what is written comes back: a substitution takes effect, and is then gone.
 *
 * <p>Thread-safe. One thread uses it at a time, and a change of plugins waits for that thread. The
 * hooks and observers of that change find it away. It is closed, unsaved, with {@linkplain
 * Lifetime#ofCaller() the lifetime that opened it} at the latest.
 *
 * @param <T> the type of the content
 */
public final class OpenDocument<T> implements AutoCloseable {
  private final KeptDocument<T> kept;

  OpenDocument(KeptDocument<T> kept) {
    this.kept = kept;
  }

  /**
   * Runs {@code action} on the document as it is now, which it may edit in place.
   *
   * @return its value or what it threw; or why there is no document, as when the plugin with the
   *     content's own class is away
   */
  @SuppressWarnings("overloads") // A lambda that fits both is a function, by design.
  public <R extends @Nullable Object> Result<R> use(
      CheckedFunction<? super Document<T>, ? extends R> action) {
    return kept.use(action);
  }

  /** As {@link #use(CheckedFunction)}, without a value: {@code use(d -> { edit(d); })}. */
  @SuppressWarnings("overloads") // As above.
  public Result<Void> use(CheckedConsumer<? super Document<T>> action) {
    return kept.use(
            document -> {
              action.accept(document);
              return Result.ok();
            })
        .withoutValue();
  }

  /**
   * As {@link #use}, and keeps the document that {@code edit} returns. For immutable contents. It
   * clears the history of {@link #edit}.
   */
  public Result<Void> update(CheckedFunction<Document<T>, Document<T>> edit) {
    return kept.update(edit);
  }

  /**
   * As {@link #use}, with the document's {@link Editor}. That is always the same one: its history
   * and its observers outlast changes of plugins, and hold none of their classes. Use it only in
   * here.
   *
   * <pre>{@code
   * open.edit(editor -> editor.set("objects[0].radius", 2.0).orThrow()).orThrow();
   * }</pre>
   */
  @SuppressWarnings("overloads") // As above.
  public <R extends @Nullable Object> Result<R> edit(
      CheckedFunction<? super Editor<T>, ? extends R> action) {
    return kept.edit(action);
  }

  /** As {@link #edit(CheckedFunction)}, without a value. */
  @SuppressWarnings("overloads") // As above.
  public Result<Void> edit(CheckedConsumer<? super Editor<T>> action) {
    return kept.edit(
            editor -> {
              action.accept(editor);
              return Result.ok();
            })
        .withoutValue();
  }

  /** Saves it as {@link Document#write(Path)} does, even while {@link #use} finds no document. */
  public Result<Void> write(Path file) {
    return kept.write(file);
  }

  /**
   * Tells of each file that {@link #write} has saved. An observer runs on the saving thread, before
   * any other can edit the document. One that throws is logged.
   */
  public Observable<Path> saves() {
    return kept.saves();
  }

  /** Drops the document without saving or freeing it. */
  @Override
  public void close() {
    kept.close();
  }

  @Override
  public String toString() {
    return kept.toString();
  }
}
