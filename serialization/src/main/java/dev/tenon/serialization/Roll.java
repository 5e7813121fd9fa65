package dev.tenon.serialization;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/** The described objects of one read, and where each of them stood. */
final class Roll {
  private Object[] objects = {};
  private int[] positions = {};
  private int size;

  void add(Object object, int position) {
    if (size == objects.length) {
      objects = Arrays.copyOf(objects, 2 * size + 16);
      positions = Arrays.copyOf(positions, objects.length);
    }
    objects[size] = object;
    positions[size++] = position;
  }

  int size() {
    return size;
  }

  void forEach(ObjIntConsumer<Object> action) {
    for (int i = 0; i < size; i++) {
      action.accept(objects[i], positions[i]);
    }
  }
}
