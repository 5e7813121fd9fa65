package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists, gets and sets the parts of any described value, record or object of a class. For lists,
 * transactions and undo, use an {@link Editor}, which also explains paths.
 *
 * <pre>{@code
 * for (Parameter each : Parameters.of(lamp).orThrow()) {
 *   System.out.println(each.label() + ": " + each.value() + " " + each.unit());
 * }
 * Lamp brighter = Parameters.set(lamp, "power", 100).orThrow();
 * }</pre>
 */
public final class Parameters {
  private Parameters() {}

  /** Returns the members of a value, in the order of its description. */
  public static Result<List<Parameter>> of(Object value) {
    return at(value, "").flatMap(whole -> Result.attempt(whole::children));
  }

  /** Returns the part of a value at a path. */
  public static Result<Parameter> at(Object value, String path) {
    return editorOf(value).flatMap(editor -> editor.parameter(path));
  }

  /**
   * Sets a part of a value, as {@link Editor#set} does.
   *
   * @return the value itself, or the one that replaces it if a record had to be rebuilt
   */
  public static <T> Result<T> set(T value, String path, @Nullable Object part) {
    return editorOf(value)
        .flatMap(editor -> editor.set(path, part).map(done -> editor.document().content()));
  }

  private static <T> Result<Editor<T>> editorOf(T value) {
    requireNonNull(value, "value");
    return Result.attempt(() -> Editor.of(Document.of(Id.of("value"), value)));
  }
}
