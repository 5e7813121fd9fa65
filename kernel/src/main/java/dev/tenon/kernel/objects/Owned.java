package dev.tenon.kernel.objects;

import dev.tenon.kernel.ResultException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Frees an object when it is closed, unless the object was released first. Use it in
 * try-with-resources, or give it to a lifetime. Thread-safe.
 *
 * @param <T> an interface of the object
 */
public final class Owned<T> implements AutoCloseable {
  private final AtomicReference<@Nullable T> object;

  private Owned(T object) {
    this.object = new AtomicReference<>(object);
  }

  /**
   * Takes charge of {@code object}.
   *
   * @throws IllegalArgumentException if no class has created it
   */
  public static <T> Owned<T> of(T object) {
    if (!Instances.isPlaceholder(object)) {
      var unused = Instances.composed(object);
    }
    return new Owned<>(object);
  }

  /**
   * Returns the object.
   *
   * @throws IllegalStateException if it was released or freed
   */
  public T get() {
    return present(object.get());
  }

  /**
   * Returns the object and makes freeing it the caller's duty.
   *
   * @throws IllegalStateException if it was released or freed
   */
  public T release() {
    return present(object.getAndSet(null));
  }

  /**
   * {@linkplain Instances#free Frees} the object, if this still owns it.
   *
   * @throws ResultException if a free hook failed
   */
  @Override
  public void close() {
    T owned = object.getAndSet(null);
    if (owned != null) {
      Instances.free(owned).orThrow();
    }
  }

  private T present(@Nullable T value) {
    if (value == null) {
      throw new IllegalStateException("this handle's object has been released or freed");
    }
    return value;
  }
}
