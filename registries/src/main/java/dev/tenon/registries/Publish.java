package dev.tenon.registries;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Defines a {@link Published} object while this plugin runs. On first use, the object is created
 * from the component, or returned by the static method without parameters, that this marks.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Publish {
  /** The Id of the published object. */
  String value();
}
