package dev.tenon.serialization;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A shared, mutable object. */
final class Link {
  int value;
  @Nullable Link next;
  WeakReference<Link> back = new WeakReference<>(null);

  static void describeIO(Describer<Link> io) {
    io.int32("value", l -> l.value, (l, v) -> l.value = v);
    io.member("next", ValueType.of(Link.class).nullable(), l -> l.next, (l, v) -> l.next = v)
        .withDefault(null);
    io.member("back", ValueType.weak(Link.class), l -> l.back, (l, v) -> l.back = v);
  }

  static Link chain(int length) {
    Link head = null;
    for (int i = length - 1; i >= 0; i--) {
      Link link = new Link();
      link.value = i;
      link.next = head;
      head = link;
    }
    return head;
  }

  List<Integer> values() {
    List<Integer> values = new ArrayList<>();
    for (Link link = this; link != null; link = link.next) {
      values.add(link.value);
    }
    return values;
  }
}
