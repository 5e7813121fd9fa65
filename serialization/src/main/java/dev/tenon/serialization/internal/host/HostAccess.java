package dev.tenon.serialization.internal.host;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Result;
import dev.tenon.serialization.Document;
import dev.tenon.serialization.Editor;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.SaveNotice;
import dev.tenon.serialization.ValueType;
import dev.tenon.serialization.internal.settings.SettingsType;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Type;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The operations that only the plugin host may ask for. The exported package implements them,
 * because they need what it hides, and hands that implementation over as {@link Editor} is
 * initialized.
 */
public abstract class HostAccess {
  private static volatile @Nullable HostAccess instance;

  protected HostAccess() {}

  public static void install(HostAccess implementation) {
    instance = implementation;
  }

  public static HostAccess get() {
    try {
      MethodHandles.lookup().ensureInitialized(Editor.class);
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
    return requireNonNull(instance);
  }

  /** An editor's document together with its history, in memory. */
  public interface SavedHistory {
    /** Returns the bytes to read in place of the document's own, or null if those will do. */
    byte @Nullable [] bytes();

    /** Returns what frees the objects that only the history has now. */
    Supplier<Result<Void>> freeing();

    /** Makes the editor let go of all objects. */
    void suspend();

    /** Gives the editor the document that was read, and returns that without the history. */
    <T> Document<T> resume(Document<T> read);
  }

  /** What decides about the notices of a document's saves, and is not in its bytes. */
  public record SaveRules(Set<SaveNotice.Kind> refused, boolean hadComments) {}

  /** Returns a document's rules, which hold none of its objects. */
  public abstract SaveRules saveRulesOf(Document<?> document);

  /** Returns a document that was read back with the rules of its predecessor. */
  public abstract <T> Document<T> withSaveRules(Document<T> document, SaveRules rules);

  /** Saves an editor's history. It changes nothing, and throws if a value cannot be written. */
  public abstract SavedHistory saveHistory(Editor<?> editor, Format format);

  /** Gives an editor another document, or none, and clears its history. */
  public abstract <T> void restart(Editor<T> editor, @Nullable Document<T> document);

  /** Tells an editor's observers that all objects are new ones. */
  public abstract void announceReplacement(Editor<?> editor);

  /**
   * Returns the reader and writer of the settings that a record declares, or throws if it cannot.
   */
  public abstract SettingsType settingsOf(Class<?> type);

  /** Returns how a type with its arguments is stored, with null allowed. Throws if it cannot be. */
  public abstract ValueType<@Nullable Object> valueTypeOf(Type type);
}
