package dev.tenon.console.internal.documents;

import dev.tenon.console.internal.http.Json;
import dev.tenon.console.internal.http.Refusal;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.plugins.OpenDocument;
import dev.tenon.plugins.PluginHost;
import dev.tenon.serialization.Document;
import dev.tenon.serialization.Editor;
import dev.tenon.serialization.Parameter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One document of the console. It reaches the document's objects only within {@link
 * OpenDocument#edit}, and keeps nothing but text and numbers, so it holds no plugin in memory.
 *
 * <p>Thread-safe. The editor's observer runs under the document's lock, whoever has made the edit.
 * {@link #status} takes no such lock, so a page learns of changes even while a reload is under way.
 */
public final class ShownDocument {
  /** The last step, if it came from a gesture that may go on, such as the drag of a slider. */
  private record Gesture(String name, long steps) {}

  private final DocumentFile file;
  private final OpenDocument<?> open;

  /** The same document if the console has opened it, and null if it is the application's. */
  private final @Nullable OpenDocument<Object> own;

  private final Runnable onChange;
  private final PreviewDrawing preview;
  private final HistoryPosition position = new HistoryPosition();

  /** Counts all that may make the document look different, changes of plugins included. */
  private final AtomicLong revision = new AtomicLong();

  private volatile String undoLabel = "";
  private volatile String redoLabel = "";
  private volatile boolean havePluginsChanged;

  /** Guarded by the document's lock. */
  private @Nullable Gesture gesture;

  private ShownDocument(
      DocumentFile file,
      OpenDocument<?> open,
      @Nullable OpenDocument<Object> own,
      Runnable onChange) {
    this.own = own;
    this.file = file;
    this.open = open;
    this.onChange = onChange;
    this.preview = new PreviewDrawing(open, onChange);
  }

  /**
   * Shows a document for as long as the current lifetime lasts.
   *
   * @param given the application's open document, or null to read the file
   */
  public static ShownDocument open(
      PluginHost host, Path path, @Nullable OpenDocument<?> given, Runnable onChange)
      throws IOException {
    DocumentFile file = new DocumentFile(path);
    ShownDocument shown;
    if (given != null) {
      shown = new ShownDocument(file, given, null, onChange);
    } else {
      OpenDocument<Object> own = file.openIn(host);
      shown = new ShownDocument(file, own, own, onChange);
    }
    shown.follow(host);
    return shown;
  }

  private void follow(PluginHost host) {
    Lifetime.current().own(preview::outdate);
    open.saves().observe(this::saved);
    host.events()
        .observe(
            event -> {
              havePluginsChanged = true;
              outdate();
            });
    open.edit(
            editor -> {
              readLabels(editor);
              editor.changes().observe(change -> changed(editor, change.kind()));
            })
        .orThrow();
  }

  private void changed(Editor<?> editor, Editor.Change.Kind kind) {
    switch (kind) {
      case UNDO -> position.undone();
      case REDO -> position.redone();
      case REPLACE -> {
        if (!havePluginsChanged) { // Then the application has put another content in its place.
          position.edited();
        }
        havePluginsChanged = false;
      }
      default -> position.edited();
    }
    readLabels(editor);
    outdate();
  }

  private void saved(Path path) {
    if (Result.attempt(() -> file.noteSave(path)).orThrow()) {
      position.markSaved(position.state());
      onChange.run();
    }
  }

  private void readLabels(Editor<?> editor) {
    undoLabel = editor.undoLabel().orElse("");
    redoLabel = editor.redoLabel().orElse("");
  }

  private void outdate() {
    preview.outdate();
    revision.incrementAndGet();
    onChange.run();
  }

  public Path file() {
    return file.path();
  }

  public boolean isUnsaved() {
    return position.isUnsaved();
  }

  PreviewDrawing preview() {
    return preview;
  }

  ObjectNode status() {
    ObjectNode status =
        Json.object()
            .put("name", String.valueOf(file().getFileName()))
            .put("file", file().toString())
            .put("revision", revision.get())
            .put("steps", position.steps())
            .put("isUnsaved", isUnsaved())
            .put("canLoad", own != null)
            .put("undo", undoLabel)
            .put("redo", redoLabel);
    return status.set("preview", preview.status());
  }

  /** Describes the part at a path, under the document's lock. */
  JsonNode describe(String path, Function<Parameter, JsonNode> description) {
    return open.<JsonNode>edit(editor -> description.apply(editor.parameter(path).orThrow()))
        .orThrow();
  }

  /**
   * Makes an edit, an undo or a redo.
   *
   * @param knownSteps how many steps the page knew of. After others, its paths may mean other
   *     parts.
   * @param gestureName empty, or a name that all edits of one gesture share. They become one step.
   */
  void edit(long knownSteps, String gestureName, Function<Editor<?>, Result<Void>> edit) {
    boolean wasCurrent =
        open.<Boolean>edit(
                editor -> {
                  if (knownSteps != position.steps()) {
                    return false;
                  }
                  apply(editor, gestureName, edit);
                  return true;
                })
            .orThrow();
    if (!wasCurrent) {
      throw Refusal.conflict(
          "the document was edited elsewhere just now: look again and repeat this");
    }
  }

  private void apply(Editor<?> editor, String gestureName, Function<Editor<?>, Result<Void>> edit) {
    boolean replacesLastStep = new Gesture(gestureName, position.steps()).equals(gesture);
    if (replacesLastStep) {
      editor.undo().orThrow();
    }
    long stepsBefore = position.steps();
    Result<Void> outcome = edit.apply(editor);
    if (replacesLastStep && !outcome.isOk()) {
      editor.redo().orThrow();
    }
    boolean hasStep = position.steps() != stepsBefore;
    gesture = hasStep && !gestureName.isEmpty() ? new Gesture(gestureName, position.steps()) : null;
    outcome.orThrow();
  }

  boolean hasChangedOnDisk() throws IOException {
    return file.hasChanged();
  }

  /**
   * Replaces the document with what its file has now, and drops its edits and their history. That
   * is refused for the application's document, since only the application knows how to read it.
   *
   * @param knownSteps as for {@link #edit}, so that no edit is dropped that the user has not seen
   */
  void load(long knownSteps) throws IOException {
    OpenDocument<Object> target = own;
    if (target == null) {
      throw Refusal.badRequest("the application has opened this document, so only it can load it");
    }
    file.load(() -> edit(knownSteps, "", editor -> replaceFromFile(target, editor.document())));
    outdate();
  }

  private Result<Void> replaceFromFile(OpenDocument<Object> target, Document<?> old) {
    target.update(current -> file.read(current.identification())).orThrow();
    position.edited();
    position.markSaved(position.state());
    var unused = old.free(); // A hook that fails there cannot take the loading back.
    return Result.ok();
  }

  void save(boolean overwrite) throws IOException {
    file.save(open, overwrite);
  }
}
