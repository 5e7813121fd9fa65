package dev.tenon.plugins;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a JAR a plugin. Exactly one of its classes has this annotation. When the plugin starts, the
 * host registers its components, commands and whatever else it declares by annotation.
 *
 * <p>A dependency is written {@code id} or {@code id@range}. A range is in npm's notation ({@code
 * ^1.2}, {@code >=1.2 <3}) or Maven's ({@code [1.2,3)}). A pre-release such as {@code
 * 1.2.0-SNAPSHOT} counts as its release, unless the range names a pre-release.
 *
 * <p>A faulty element fails the plugin before any of its code runs. So does a range that no version
 * can fit, and a dependency that is named twice.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Plugin {
  /** The Id, such as {@code com.example.materials}, without white space or {@code @}. */
  String id();

  /** The version, such as {@code 1.2}, {@code 1.2.0-SNAPSHOT} or {@code 1.1.1.RC1}. */
  String version();

  /** The name that listings show; by default the Id. */
  String name() default "";

  /** A sentence that says what the plugin does. */
  String description() default "";

  /** Who publishes it. */
  String vendor() default "";

  /** Its licence, best as an SPDX identifier such as {@code Apache-2.0}. */
  String license() default "";

  /** The address of its home page. */
  String url() default "";

  /** The plugins that must start before this one, which sees what they export. */
  String[] requires() default {};

  /**
   * As {@link #requires()}, for plugins that may be absent. Without one, the declarations that need
   * it are left out.
   */
  String[] optional() default {};

  /** The range of versions of the host application that this plugin runs in; by default any. */
  String host() default "";

  /**
   * The packages that dependents see, each with those below it. The default, {@code "*"}, stands
   * for each package of the plugin's own JAR that has no segment {@code internal}.
   */
  String[] exports() default "*";

  /**
   * Whether the plugin's class loader is the context class loader in direct calls of its components
   * and extensions. In hooks, commands, jobs and observers it always is.
   */
  ContextLoader contextLoader() default ContextLoader.AUTO;

  /**
   * When a direct call of a component or an extension switches the thread's context class loader.
   * Many libraries find their parts through that loader, such as JAXB and script engines. The
   * switch costs a few nanoseconds a call.
   */
  enum ContextLoader {
    /** If the plugin has libraries, in {@code lib/} or merged into its JAR, or service files. */
    AUTO,
    /** In every call. */
    ALWAYS,
    /** In no call, which then costs what a plain call does. */
    NEVER
  }

  /**
   * Implemented by a {@code @Plugin} class that has work to do at its start or stop. Its
   * constructor and its {@link dev.tenon.kernel.Inject} fields may take services and settings.
   *
   * <p>Hooks run in the plugin's lifetime, on the thread that asked the host for the change. They
   * may query the host but not change it. They may enqueue a job that does, but not wait for it.
   */
  interface Hooks {
    /**
     * Runs after the dependencies have started and the declarations are registered. If it throws,
     * the plugin fails, all that it registered is removed, and {@link #stop()} is not called.
     */
    default void start(PluginInfo self) throws Exception {}

    /**
     * Runs after the dependents have stopped and the plugin's jobs have ended, and before its
     * registrations are removed. What it throws is reported and stops nothing.
     */
    default void stop() throws Exception {}
  }
}
