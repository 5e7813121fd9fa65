package dev.tenon.kernel;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field of a {@link Component} that refers to the object as its class was before this
 * component, as {@code super} does in a subclass. The type of the field is an interface of an
 * earlier component. It is set after the constructors have run, and before the init hooks.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Super {}
