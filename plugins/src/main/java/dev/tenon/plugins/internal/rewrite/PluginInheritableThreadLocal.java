package dev.tenon.plugins.internal.rewrite;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The inheritable twin of {@link PluginThreadLocal}.
 *
 * @param <T> the type of the values
 */
public class PluginInheritableThreadLocal<T extends @Nullable Object>
    extends InheritableThreadLocal<T> {
  private final ThreadValues<T> values = new ThreadValues<>(this::childValue);

  /** Creates one. */
  public PluginInheritableThreadLocal() {}

  /** The JDK's class inherits this from ThreadLocal, so the result is not inheritable. */
  public static <S extends @Nullable Object> ThreadLocal<S> withInitial(
      Supplier<? extends S> supplier) {
    return PluginThreadLocal.withInitial(supplier);
  }

  @Override
  public T get() {
    ThreadValues.Cell<T> cell = values.cell();
    if (!cell.isSet()) {
      cell.set(initialValue());
    }
    return cell.get();
  }

  @Override
  public void set(T value) {
    values.cell().set(value);
  }

  @Override
  public void remove() {
    values.cell().clear();
  }
}
