package dev.tenon.serialization;

import dev.tenon.serialization.internal.Header;
import dev.tenon.serialization.internal.Source;
import dev.tenon.serialization.internal.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A described object in a document, or a container on the way to one. */
final class Spot {
  final int position;
  final @Nullable Object object;
  final Map<String, Spot> members = new LinkedHashMap<>(0);
  final List<Spot> elements = new ArrayList<>(0);

  private Spot(int position, @Nullable Object object) {
    this.position = position;
    this.object = object;
  }

  /**
   * Returns the outline of the next value, or null if none of the objects is in it.
   *
   * @param objects the described objects by their positions
   * @param renamed by the position of a value, the name that its member has today
   */
  static @Nullable Spot outline(
      Source in, Map<Integer, Object> objects, Map<Integer, String> renamed) {
    Token token = in.peek();
    if (token != Token.ARRAY && token != Token.OBJECT) {
      in.skip();
      return null;
    }
    Spot spot = new Spot(in.position(), objects.get(in.position()));
    if (token == Token.ARRAY) {
      for (in.beginArray(); in.nextElement(); ) {
        Spot element = outline(in, objects, renamed);
        if (element != null) {
          spot.elements.add(element);
        }
      }
    } else if (in.beginObject().ref() == Header.NONE) {
      for (String key; (key = in.nextName()) != null; ) {
        Spot member = outline(in, objects, renamed);
        if (member != null) {
          spot.members.put(renamed.getOrDefault(member.position, key), member);
        }
      }
    }
    return spot.object == null && spot.members.isEmpty() && spot.elements.isEmpty() ? null : spot;
  }

  /** Returns the first spot with an object, which is this one unless it is a mere container. */
  Spot first() {
    return object != null
        ? this
        : (elements.isEmpty() ? members.values() : elements).iterator().next().first();
  }

  /** Passes on every spot that has an object. */
  void forEachObject(BiConsumer<Object, Spot> action) {
    if (object != null) {
      action.accept(object, this);
    }
    members.values().forEach(member -> member.forEachObject(action));
    elements.forEach(element -> element.forEachObject(action));
  }
}
