package dev.tenon.plugins.internal.rewrite;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A ThreadLocal whose {@linkplain ThreadValues values} do not keep their plugin in memory.
 *
 * @param <T> the type of the values
 */
public class PluginThreadLocal<T extends @Nullable Object> extends ThreadLocal<T> {
  private final ThreadValues<T> values = new ThreadValues<>();

  /** Creates one. */
  public PluginThreadLocal() {}

  /** As {@link ThreadLocal#withInitial}. */
  public static <S extends @Nullable Object> ThreadLocal<S> withInitial(
      Supplier<? extends S> supplier) {
    requireNonNull(supplier);
    return new PluginThreadLocal<S>() {
      @Override
      protected S initialValue() {
        return supplier.get();
      }
    };
  }

  @Override
  public T get() {
    ThreadValues.Cell<T> cell = values.cell();
    if (!cell.isSet()) {
      cell.set(initialValue()); // As in the JDK, an override of set() does not see this.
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
