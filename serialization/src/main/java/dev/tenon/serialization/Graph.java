package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Header;
import dev.tenon.serialization.internal.Index;
import dev.tenon.serialization.internal.Source;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The numbered objects of one read. A reference to an object further on is followed at once, by a
 * jump, so setters and constructors get complete objects wherever the graph allows it.
 *
 * <p>The stack stays bounded on chains of any length. Past {@link #DEEP} levels, a mutable object
 * is created but filled later. An immutable one cannot be; its read is abandoned where it gets too
 * deep, and repeated when what it needs is there.
 */
final class Graph {
  private static final int DEEP = 64;
  private static final int MOST_FOLLOWED = 4096;

  /** A numbered object. It has no object while it is being built, or if that failed. */
  static final class Slot {
    final int id;
    final int position;
    final Form form;
    @Nullable Object object;
    boolean failed;

    Slot(int id, int position, Form form) {
      this.id = id;
      this.position = position;
      this.form = form;
    }
  }

  private record Unfilled(Form form, Object instance, int position) {}

  private record Target(ObjectCodec<?> codec, int position) {}

  /** Abandons the jumps in progress, which it lists from the innermost. */
  static final class Postponed extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final transient List<Target> targets = new ArrayList<>();

    Postponed() {
      super(null, null, false, false);
    }
  }

  final Map<Integer, Slot> slots = new HashMap<>();
  private final Reading in;
  private final Source source;
  private final List<Slot> created = new ArrayList<>();
  private final List<Unfilled> unfilled = new ArrayList<>();

  /** Whether a cycle runs through an immutable object, so that mutable ones in it must wait. */
  private final boolean tangled;

  /** The objects with low numbers once more, for references to find without a hash. */
  private @Nullable Object[] followed = {};

  private int openImmutables;
  private boolean driving;

  /** How many immutable objects were open when driving began. Those are not abandoned. */
  private int drivingFrom;

  Graph(Reading in, Source source, boolean tangled) {
    this.in = in;
    this.source = source;
    this.tangled = tangled;
  }

  boolean isTangled() {
    return tangled;
  }

  boolean isUntangling() {
    return tangled && openImmutables > 0;
  }

  /** Reads the object at {@code start}, inside {@code depth} containers, after its header. */
  Object define(ObjectCodec<?> codec, Header header, int start, int depth) {

    boolean numbered = header.id() != Header.NONE;
    Slot known = numbered ? slots.get(header.id()) : null;
    if (known != null) {
      if (known.position != start) {
        throw Index.duplicate(Math.max(start, known.position), header.id());
      }
      passOver(start, depth);
      return objectOf(known, start);
    }
    Form form = codec.formOf(in, header, start);
    Object instance;
    if (form == null) {
      instance = in.placeholder(requireNonNull(header.classId()), "class", start);
    } else {
      instance = form.isMutable() ? form.create() : null;
    }
    Slot slot = null;
    if (numbered) {
      slot = new Slot(header.id(), start, form == null ? Placeholder.FORM : form);
      slot.object = instance;
      slots.put(slot.id, slot);
      created.add(slot);
      remember(slot);
    }
    if (form == null) {
      passOver(start, depth);
      return requireNonNull(instance);
    }
    if (instance == null) {
      return slot == null ? form.fill(in, null, header, start) : build(slot, header);
    }
    if ((numbered && driving) || (isUntangling() && (numbered || codec.shared()))) {
      unfilled.add(new Unfilled(form, instance, start));
      passOver(start, depth);
      return instance;
    }
    return form.fill(in, instance, header, start);
  }

  private Object build(Slot slot, Header header) {
    openImmutables++;
    try {
      Object object = slot.form.fill(in, null, header, slot.position);
      slot.object = object;
      remember(slot);
      return object;
    } catch (Postponed e) {
      slots.remove(slot.id);
      throw e;
    } catch (RuntimeException e) {
      slot.failed = true;
      throw e;
    } finally {
      openImmutables--;
    }
  }

  private void passOver(int start, int depth) {
    source.seek(start, depth);
    source.skip();
  }

  /** Returns the object to which the reference at {@code at} refers. */
  Object follow(ObjectCodec<?> codec, int id, int at) {
    Object object = id < followed.length ? followed[id] : null;
    return object != null ? object : resolve(codec, id, at);
  }

  private void remember(Slot slot) {
    if (slot.id < MOST_FOLLOWED) {
      followed = slot.id < followed.length ? followed : Arrays.copyOf(followed, 2 * slot.id + 64);
      followed[slot.id] = slot.object;
    }
  }

  private Object resolve(ObjectCodec<?> codec, int id, int at) {
    Slot slot = slots.get(id);
    if (slot == null) {
      int position = in.index().positionOf(id);
      if (position == Fault.NOWHERE) {
        throw Index.dangling(at, id);
      }
      Target target = new Target(codec, position);
      if (source.depth() >= DEEP && !driving) {
        drive(target, at);
      } else {
        visit(target);
      }
      slot = slots.get(id);
    }
    if (slot == null) {
      throw new Reading.Reported();
    }
    return objectOf(slot, at);
  }

  private Object objectOf(Slot slot, int at) {
    if (slot.object != null) {
      return slot.object;
    }
    if (slot.failed) {
      throw new Reading.Reported();
    }
    if (!tangled) {
      throw in.restartTangled();
    }
    throw immutableCycle(at);
  }

  private static Fault immutableCycle(int at) {
    return Fault.inValue(at, "an immutable object contains itself, so it cannot be built");
  }

  private void visit(Target target) {
    int depth = source.depth();
    long back = source.jump(target.position);
    try {
      if (depth >= 2 * DEEP && driving && openImmutables > drivingFrom) {
        throw new Postponed();
      }
      Object unused = target.codec.read(in);
    } catch (Postponed e) {
      e.targets.add(target);
      throw e;
    } finally {
      source.comeBack(back, depth);
    }
  }

  private void drive(Target first, int at) {
    Deque<Target> pending = new ArrayDeque<>(List.of(first));
    Set<Integer> waiting = new HashSet<>(Set.of(first.position));
    driving = true;
    drivingFrom = openImmutables;
    try {
      while (!pending.isEmpty()) {
        try {
          visit(pending.getFirst());
          waiting.remove(pending.removeFirst().position);
        } catch (Postponed e) {
          for (int i = e.targets.size() - 2; i >= 0; i--) {
            if (!waiting.add(e.targets.get(i).position)) {
              throw immutableCycle(at);
            }
            pending.addFirst(e.targets.get(i));
          }
        }
      }
    } finally {
      driving = false;
    }
  }

  /** Fills the objects that were put off, and those that they put off in turn. */
  void finish() {
    int depth = source.depth();
    for (int i = 0; i < unfilled.size(); i++) {
      Unfilled next = unfilled.get(i);
      long back = source.jump(next.position);
      try {
        next.form.fill(in, next.instance, source.beginObject(), next.position);
      } catch (RuntimeException e) {
        in.recover(e, next.position, depth);
      }
      source.comeBack(back, depth);
    }
  }

  private void forget(Slot slot) {
    slots.remove(slot.id);
    if (slot.id < followed.length) {
      followed[slot.id] = null;
    }
  }

  /** Returns what forgets the objects that are met from now on. */
  Runnable checkpoint() {
    int slotCount = created.size();
    int unfilledCount = unfilled.size();
    return () -> {
      List<Slot> since = created.subList(slotCount, created.size());

      since.forEach(this::forget);
      since.clear();
      unfilled.subList(unfilledCount, unfilled.size()).clear();
    };
  }
}
