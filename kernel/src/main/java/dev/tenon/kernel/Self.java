package dev.tenon.kernel;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field of a {@link Component} that refers to the whole object, so that calls through it
 * reach the last override; {@code this} is only the component. The type of the field is an
 * interface of the class. It is set after the constructors have run, and before the init hooks.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Self {}
