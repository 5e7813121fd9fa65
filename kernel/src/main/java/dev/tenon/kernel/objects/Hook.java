package dev.tenon.kernel.objects;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Marks a method of a component that Tenon calls, as in {@code @Hook(INIT) void open()}. The method
 * may be private. It fails by throwing or by returning a failed {@code Result}. It runs in the
 * lifetime of its plugin, with no lock held. Hooks of a Java superclass count too, and run first
 * (last, when freeing and unloading). A superclass that components share is loaded once for all.
 */
@Documented
@Retention(RUNTIME)
@Target(METHOD)
public @interface Hook {
  /** When the method is called. */
  When value();

  /** The occasions for a hook. A later release may add some. */
  enum When {
    /** A static method, called when the first class with this component is finished. */
    LOAD,
    /** A static method, called when the last finished class with this component ends. */
    UNLOAD,
    /** A static method that returns a {@code DataDictionary}, for the metadata of its classes. */
    METADATA,
    /** Called on a new object, component by component, once all are constructed and wired. */
    INIT,
    /** Called by {@link Instances#free}, last component first, and after a later init failed. */
    FREE,
    /** Takes the same component of another object, and copies its state into this one. */
    COPY
  }
}
