package dev.tenon.kernel.objects.elsewhere;

/** A public interface with a parent that other packages cannot name. */
public interface Scale extends Weighing {
  int doubled();
}
