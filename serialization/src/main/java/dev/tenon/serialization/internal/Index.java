package dev.tenon.serialization.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Where the numbered objects of a value are. Building it also checks all that can be checked
 * without types, so it is built whenever a part of the value is passed over. Immutable once built.
 */
public final class Index {
  private final Map<Integer, Integer> positions = new HashMap<>();
  private final Map<Integer, Integer> references = new LinkedHashMap<>();
  private final List<Entry> listed = new ArrayList<>();
  private final List<Integer> classObjects = new ArrayList<>();

  private record Entry(int id, int position) {}

  private Index() {}

  /** Scans the value that is next in {@code in}. Faults that are not fatal go to {@code faults}. */
  public static Index of(Source in, Consumer<Fault> faults) {
    Index index = new Index();
    index.scan(in, false, faults);
    index.references.forEach(
        (id, position) -> {
          if (!index.positions.containsKey(id)) {
            faults.accept(dangling(position, id));
          }
        });
    return index;
  }

  public static Fault dangling(int position, int id) {
    return Fault.inValue(
        position, "\"@ref\": " + id + " refers to nothing: no object has that \"@id\"");
  }

  /** Returns the position of the object with this number, or {@link Fault#NOWHERE}. */
  public int positionOf(int id) {
    return positions.getOrDefault(id, Fault.NOWHERE);
  }

  /** Returns the positions of the objects under {@code @shared} to which nothing refers. */
  public List<Integer> unreferenced() {
    return listed.stream().filter(e -> !references.containsKey(e.id)).map(Entry::position).toList();
  }

  /** Returns the positions of all objects of a class, outer ones first. */
  public List<Integer> classObjects() {
    return classObjects;
  }

  private void scan(Source in, boolean inList, Consumer<Fault> faults) {
    switch (in.peek()) {
      case OBJECT -> scanObject(in, inList, faults);
      case ARRAY -> {
        long count = 0;
        for (in.beginArray(); in.nextElement(); scan(in, false, faults)) {
          in.checkLength(++count);
        }
      }
      case STRING -> {
        String unused = in.readString();
      }
      default -> in.skip();
    }
  }

  private void scanObject(Source in, boolean inList, Consumer<Fault> faults) {
    int start = in.position();
    int depth = in.depth();
    Header header;
    try {
      header = in.beginObject();
    } catch (Fault fault) {
      if (fault.isFatal()) {
        throw fault;
      }
      faults.accept(fault);
      in.seek(start, depth);
      in.skip();
      return;
    }
    if (header.ref() != Header.NONE) {
      references.putIfAbsent(header.ref(), start);
      return;
    }
    if (header.id() != Header.NONE && positions.putIfAbsent(header.id(), start) != null) {
      faults.accept(duplicate(start, header.id()));
    }
    if (inList) {
      listed.add(new Entry(header.id(), start));
    }
    if (header.classId() != null) {
      classObjects.add(start);
    }
    Set<String> keys = new HashSet<>();
    for (String key; (key = in.nextName()) != null; ) {
      if (!keys.add(key)) {
        faults.accept(Source.duplicateKey(in.position(), key));
      }
      in.checkLength(keys.size());
      if (key.equals(Name.SHARED.text())) {
        scanShared(in, faults);
      } else {
        scan(in, false, faults);
      }
    }
  }

  private void scanShared(Source in, Consumer<Fault> faults) {
    int start = in.position();
    boolean objects = in.peek() == Token.ARRAY;
    if (objects) {
      for (in.beginArray(); in.nextElement(); scan(in, true, faults)) {
        objects &= in.peek() == Token.OBJECT;
      }
    } else {
      in.skip();
    }
    if (!objects) {
      faults.accept(Fault.inValue(start, "expected an array of objects"));
    }
  }

  public static Fault duplicate(int position, int id) {
    return Fault.inValue(position, "two objects have \"@id\": " + id + ": give one another number");
  }
}
