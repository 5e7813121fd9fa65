package dev.tenon.registries;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.internal.Once;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a cached factory. The cache holds slots that fill themselves, so that a recipe
 * never runs under the cache's lock and may call its own factory.
 */
final class FactoryCache<A, T> {
  private final int maximumSize;
  private final Cache<A, Slot<T>> slots;

  private static final class Slot<T> {
    final Once<T> object;
    volatile @Nullable Registration tie;

    Slot(Once<T> object) {
      this.object = object;
    }

    void untie() {
      Registration registration = tie;
      if (registration != null) {
        registration.close();
      }
    }
  }

  FactoryCache(int maximumSize) {
    if (maximumSize <= 0) {
      throw new IllegalArgumentException("the cache size must be positive, found " + maximumSize);
    }
    this.maximumSize = maximumSize;
    this.slots =
        CacheBuilder.newBuilder()
            .concurrencyLevel(1) // With several segments, Guava evicts before the bound is reached.
            .maximumSize(maximumSize)
            .<A, Slot<T>>removalListener(
                removal -> {
                  Slot<T> slot = removal.getValue();
                  if (slot != null) {
                    slot.untie();
                  }
                })
            .build();
  }

  FactoryCache<A, T> emptyCopy() {
    return new FactoryCache<>(maximumSize);
  }

  Result<T> get(A arguments, Callable<T> recipe) {
    Slot<T> slot = slots.getIfPresent(arguments);
    if (slot == null) {
      slot = add(arguments, new Slot<>(Once.of(() -> "the object for " + arguments, recipe)));
    }
    Result<T> result = slot.object.get();
    if (!result.isOk()) {
      slots.asMap().remove(arguments, slot);
    }
    return result;
  }

  private Slot<T> add(A arguments, Slot<T> fresh) {
    Slot<T> rival = slots.asMap().putIfAbsent(arguments, fresh);
    if (rival != null) {
      return rival;
    }
    fresh.tie =
        Lifetime.ofCaller()
            .own(() -> slots.asMap().remove(arguments, fresh), Lifetime.of(arguments.getClass()));
    if (slots.getIfPresent(arguments) != fresh) {
      fresh.untie(); // It was evicted before it was tied.
    }
    return fresh;
  }
}
