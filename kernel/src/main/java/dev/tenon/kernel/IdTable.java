package dev.tenon.kernel;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Interns Ids. It holds them weakly, because documents bring Ids without bound. Guava's interner
 * would do the same, but loading it adds a tenth to the start of a host.
 */
final class IdTable {
  private static final ConcurrentHashMap<String, Slot> SLOTS = new ConcurrentHashMap<>(256);
  private static final ReferenceQueue<Id> COLLECTED = new ReferenceQueue<>();

  private static final class Slot extends WeakReference<Id> {
    final String text;

    Slot(Id id) {
      super(id, COLLECTED);
      this.text = id.toString();
    }
  }

  private IdTable() {}

  static @Nullable Id find(String text) {
    Slot slot = SLOTS.get(text);
    return slot == null ? null : slot.get();
  }

  /** Returns {@code fresh}, or the equal Id that another thread has added first. */
  static Id add(Id fresh) {
    for (Reference<?> gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
      SLOTS.remove(((Slot) gone).text, gone);
    }
    Slot slot = new Slot(fresh);
    while (true) {
      Slot rival = SLOTS.putIfAbsent(slot.text, slot);
      Id winner = rival == null ? fresh : rival.get();
      if (winner != null) {
        return winner;
      }
      SLOTS.remove(slot.text, rival);
    }
  }
}
