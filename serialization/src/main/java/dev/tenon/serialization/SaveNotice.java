package dev.tenon.serialization;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Something that a save does to {@link UnknownData} other than keeping it with its certain owner,
 * or a field or comment that it cannot store. {@link Document#previewSave()} lists these. Immutable
 * and thread-safe.
 */
public final class SaveNotice {
  /** What happens. A later release may add kinds. */
  public enum Kind {
    /** Unknown data is left out, although its owner may only have been edited. */
    DROPPED,

    /** Unknown data passes to a new value that is taken for its owner's replacement. */
    GUESSED,

    /** Unknown data is left out because its owner was removed, or its value was overwritten. */
    REMOVED,

    /**
     * A new record gets no unknown data, although others of its type have some. That is right,
     * unless it is the edited copy of a record that the document was not read with.
     */
    UNMATCHED,

    /** An object has fields that are not transient, and that no description stores. */
    UNDESCRIBED,
    /** The file that was read has comments. A save writes standard JSON, which has none. */
    COMMENTS
  }

  private final Kind kind;
  private final @Nullable String oldPath;
  private final @Nullable String newPath;
  private final List<String> members;
  private final String message;

  SaveNotice(
      Kind kind,
      @Nullable String oldPath,
      @Nullable String newPath,
      List<String> members,
      String message) {
    this.kind = kind;
    this.oldPath = oldPath;
    this.newPath = newPath;
    this.members = List.copyOf(members);
    this.message = message;
  }

  /** Returns what happens. */
  public Kind kind() {
    return kind;
  }

  /**
   * Returns where the unknown data was in the file that it was read from, such as {@code
   * content.lamps[2]}. Empty if the notice is not about data that was read.
   */
  public Optional<String> oldPath() {
    return Optional.ofNullable(oldPath);
  }

  /**
   * Returns where the value is in what is saved. Empty if the notice is about something that is
   * left out.
   */
  public Optional<String> newPath() {
    return Optional.ofNullable(newPath);
  }

  /**
   * Returns the names of the unknown members, with {@code @version} for a newer version, or of the
   * fields. Empty if the notice is about a whole value.
   */
  public List<String> members() {
    return members;
  }

  /** Returns a sentence for a person, with the paths. */
  public String message() {
    return message;
  }

  @Override
  public String toString() {
    return message;
  }
}
