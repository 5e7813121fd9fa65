package dev.tenon.samples.scene;

import dev.tenon.kernel.Interface;
import dev.tenon.kernel.data.Vector;

/** A surface in space. Many threads call it at once. */
@Interface("dev.tenon.samples.interface.shape")
public interface Shape {
  /** The Id of the registry that lists the classes of shapes. */
  String REGISTRY = "dev.tenon.samples.registry.shapes";

  /** Returns how far ahead the ray first meets the surface, or infinity if it never does. */
  double distanceAlong(Ray ray);

  /** Returns the outward direction, of length 1, at a point of the surface. */
  Vector normalAt(Vector point);
}
