package dev.tenon.serialization.internal.document;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.SaveNotice;
import dev.tenon.serialization.internal.codec.StoredType;
import dev.tenon.serialization.internal.encoding.Bounds;
import dev.tenon.serialization.internal.read.DocumentFrame;
import dev.tenon.serialization.internal.unknown.Baseline;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a save of one document needs. The exported {@code Document} wraps this.
 *
 * @param type how the content is stored, or null if its class says so
 */
public record DocumentState<T>(
    Id identification,
    @Nullable StoredType<T> type,
    T content,
    ReadResult read,
    SaveOptions options) {
  /**
   * What reading adds to a document.
   *
   * @param extraMembers the members of the outermost object besides identification and content
   * @param missing the classes and data types for which the content has placeholders
   */
  public record ReadResult(
      Baseline baseline,
      List<DocumentFrame.ExtraMember> extraMembers,
      List<FileFormatError> warnings,
      Set<Id> missing,
      @Nullable Format format,
      boolean hadComments) {
    /** What a document has that was never read. */
    static final ReadResult NONE =
        new ReadResult(Baseline.NONE, List.of(), List.of(), Set.of(), null, false);

    public ReadResult withHadComments(boolean had) {
      return new ReadResult(baseline, extraMembers, warnings, missing, format, had);
    }

    public ReadResult withMissing(Set<Id> others) {
      return new ReadResult(baseline, extraMembers, warnings, others, format, hadComments);
    }

    public ReadResult without(DocumentFrame.ExtraMember member) {
      return new ReadResult(
          baseline,
          extraMembers.stream().filter(each -> !each.equals(member)).toList(),
          warnings,
          missing,
          format,
          hadComments);
    }
  }

  /**
   * How a document is written.
   *
   * @param refused the kinds of notice that make a save fail
   */
  public record SaveOptions(
      Bounds bounds,
      @Nullable UnaryOperator<Object> substitution,
      boolean keepsUnknownData,
      Set<SaveNotice.Kind> refused) {
    static SaveOptions within(Bounds bounds) {
      return new SaveOptions(bounds, null, true, Set.of());
    }
  }

  public DocumentState {
    requireNonNull(identification, "identification");
    requireNonNull(content, "content");
  }

  /** Returns the state of a document that was never read. */
  public static <T> DocumentState<T> of(
      Id identification, @Nullable StoredType<T> type, T content) {
    return new DocumentState<>(
        identification, type, content, ReadResult.NONE, SaveOptions.within(Bounds.STANDARD));
  }

  public DocumentState<T> withContent(T other) {
    return new DocumentState<>(identification, type, other, read, options);
  }

  public DocumentState<T> withRead(ReadResult other) {
    return new DocumentState<>(identification, type, content, other, options);
  }

  public DocumentState<T> withOptions(SaveOptions others) {
    return new DocumentState<>(identification, type, content, read, others);
  }

  @Override
  public String toString() {
    return "document " + identification;
  }
}
