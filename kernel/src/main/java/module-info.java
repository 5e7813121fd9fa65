/** Ids, results, lifetimes, the object model, data values and arrays. */
module dev.tenon.kernel {
  requires static transitive com.google.errorprone.annotations;
  requires static transitive org.jspecify;
  requires com.google.common;
  requires org.objectweb.asm;

  exports dev.tenon.kernel;
}
