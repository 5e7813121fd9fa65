package dev.tenon.jobs.sync;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Finds handles to fields. */
final class Fields {
  private Fields() {}

  static VarHandle find(MethodHandles.Lookup lookup, String field, Class<?> type) {
    try {
      return lookup.findVarHandle(lookup.lookupClass(), field, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }
}
