package dev.tenon.kernel;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A resource that one or two lifetimes own. Whoever takes the resource out of its cell closes it,
 * so it is closed once, and a handle that is kept afterwards holds nothing of a plugin.
 */
final class Ownership implements Registration {
  private final Lifetime owner;
  private final Lifetime coOwner;
  private final AtomicReference<@Nullable AutoCloseable> resource;

  private Ownership(Lifetime owner, Lifetime coOwner, AutoCloseable resource) {
    this.owner = owner;
    this.coOwner = coOwner;
    this.resource = new AtomicReference<>(resource);
  }

  static Ownership establish(Lifetime owner, Lifetime coOwner, AutoCloseable resource) {
    Ownership ownership = new Ownership(owner, coOwner, resource);
    if (!owner.add(ownership) || !coOwner.add(ownership)) {
      ownership.close();
    } else if (!ownership.isActive()) {
      coOwner.remove(ownership); // The owner ended between the two additions.
    }
    return ownership;
  }

  @Override
  public Lifetime owner() {
    return owner;
  }

  @Override
  public boolean isActive() {
    return resource.get() != null;
  }

  @Override
  public void close() {
    end().orThrow();
  }

  Result<Void> end() {
    AutoCloseable taken = resource.getAndSet(null);
    if (taken == null) {
      return Result.ok();
    }
    owner.remove(this);
    coOwner.remove(this);
    return Result.attempt(taken::close);
  }
}
