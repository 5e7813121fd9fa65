package dev.tenon.plugins.internal;

import java.util.List;
import java.util.Map;

/**
 * One of Tenon's annotations in a class file.
 *
 * @param annotation the binary name of the annotation
 * @param className the binary name of the class that has it
 * @param member the field or method that has it, or empty for the class itself
 * @param values the elements that were written, as text; defaults are absent
 */
public record Mark(
    String annotation, String className, String member, Map<String, List<String>> values) {

  /** Returns the value of an element, or {@code fallback} if it was not written. */
  public String text(String element, String fallback) {
    List<String> value = texts(element);
    return value.isEmpty() ? fallback : value.get(0);
  }

  /** Returns the values of an array element. */
  public List<String> texts(String element) {
    return values.getOrDefault(element, List.of());
  }
}
