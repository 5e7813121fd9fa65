package dev.tenon.registries;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Puts an entry into a registry, which may be that of another plugin, while this plugin runs.
 *
 * <p>On a component, the entry is its class if the registry holds classes; that loads nothing. For
 * any other registry an object is created at once, and freed at the end. On a static field, the
 * entry is the value of the field.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD})
@Repeatable(Join.Several.class)
public @interface Join {
  /** The Id of the registry. */
  String value();

  /** The Id of the entry. Left empty, a component has its own Id, and a field has none. */
  String id() default "";

  /** Lower orders are listed first. */
  int order() default 0;

  /** Holds repeated annotations; the compiler writes it. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.FIELD})
  @interface Several {
    /** The annotations. */
    Join[] value();
  }
}
