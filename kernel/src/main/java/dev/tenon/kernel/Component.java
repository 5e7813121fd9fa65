package dev.tenon.kernel;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a component, and a class of the same Id: the components of its bases, followed by this
 * one. A call on an object reaches the last component that implements the method.
 *
 * <p>A component has a constructor without parameters. One that overrides only some methods of its
 * interfaces is an abstract Java class. A class has up to 200 components.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Component {
  /** The Id of the component and of its class, such as {@code com.example.class.circle}. */
  String id();

  /** The Ids of the classes whose components come first. One reached twice is added once. */
  String[] bases() default {};

  /** How objects of the class come about. */
  Kind kind() default Kind.NORMAL;

  /** Whether no other component may follow this one, in any class. */
  boolean isFinal() default false;

  /** How objects of a class come about. A later release may add kinds. */
  enum Kind {
    /** Each creation gives a new object. */
    NORMAL,
    /** Each creation gives the same object, which is freed when the class ends. */
    SINGLETON,
    /** The class is only a base for others, and may leave methods unimplemented. */
    ABSTRACT
  }
}
