package dev.tenon.serialization;

/** A mistake in a program's description of a type, as opposed to one in a document. */
final class FaultyDescription extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  FaultyDescription(Class<?> type, String problem) {
    this(type.getName(), problem);
  }

  FaultyDescription(String type, String problem) {
    super("cannot describe " + type + ": " + problem);
  }
}
