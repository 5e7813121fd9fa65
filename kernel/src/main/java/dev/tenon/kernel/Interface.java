package dev.tenon.kernel;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a Java interface an Id, by which it is looked up and listed. It may extend other interfaces
 * and have default methods.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Interface {
  /** The Id, such as {@code com.example.interface.shape}. */
  String value();
}
