package dev.tenon.kernel.objects;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Promises that a method of an interface neither changes the object nor returns a way to. Only such
 * methods can be called on a {@linkplain Instances#readOnly read-only reference}, and they make no
 * {@linkplain Instances#copyOnWrite copy-on-write reference} copy.
 */
@Documented
@Retention(RUNTIME)
@Target(METHOD)
public @interface ReadOnly {}
