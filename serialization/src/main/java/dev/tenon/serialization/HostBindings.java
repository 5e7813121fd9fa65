package dev.tenon.serialization;

import dev.tenon.kernel.Result;
import dev.tenon.serialization.internal.editing.EditSession;
import dev.tenon.serialization.internal.host.HostAccess;
import dev.tenon.serialization.internal.settings.SettingsType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives the plugin host the few operations that only this package can perform. */
final class HostBindings extends HostAccess {
  @Override
  public SaveRules saveRulesOf(Document<?> document) {
    return new SaveRules(
        document.state().options().refused(), document.state().read().hadComments());
  }

  @Override
  public <T> Document<T> withSaveRules(Document<T> document, SaveRules rules) {
    return document
        .withHadComments(rules.hadComments())
        .refusing(rules.refused().toArray(SaveNotice.Kind[]::new));
  }

  @Override
  public SavedHistory saveHistory(Editor<?> editor, Format format) {
    EditSession session = editor.session;
    EditSession.Saved saved = session.save(format);
    return new SavedHistory() {
      @Override
      public byte @Nullable [] bytes() {
        return saved == null ? null : saved.bytes();
      }

      @Override
      public Supplier<Result<Void>> freeing() {
        return session.historyFreeing();
      }

      @Override
      public void suspend() {
        session.suspend();
      }

      @Override
      @SuppressWarnings("unchecked") // The content is that of the document which was read.
      public <T> Document<T> resume(Document<T> read) {
        session.resume(read.state(), saved);
        return (Document<T>) editor.document();
      }
    };
  }

  @Override
  public <T> void restart(Editor<T> editor, @Nullable Document<T> document) {
    editor.session.restart(document == null ? null : document.state());
    if (document != null) {
      editor.limits = document.limits();
    }
  }

  @Override
  public void announceReplacement(Editor<?> editor) {
    editor.emit(Editor.Change.Kind.REPLACE, new EditSession.Changed("", List.of("")));
  }

  @Override
  public SettingsType settingsOf(Class<?> type) {
    return new SettingsType(Engine.TYPES, type);
  }

  @Override
  public ValueType<@Nullable Object> valueTypeOf(Type type) {
    return new ValueType<>(Engine.TYPES.ofGeneric(type));
  }
}
