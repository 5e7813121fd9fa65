package dev.tenon.kernel;

import dev.tenon.kernel.internal.threads.Boundary;
import java.lang.StackWalker.StackFrame;

/** Finds the plugin whose code is calling. */
final class CallStack {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private CallStack() {}

  /** Looks no further than the innermost call that entered a lifetime, which states the owner. */
  static Lifetime nearestPlugin() {
    return WALKER.walk(
        frames ->
            frames
                .takeWhile(frame -> !entersALifetime(frame))
                .map(frame -> Lifetime.of(frame.getDeclaringClass()))
                .filter(lifetime -> lifetime != Lifetime.root())
                .findFirst()
                .orElse(Lifetime.root()));
  }

  private static boolean entersALifetime(StackFrame frame) {
    Class<?> type = frame.getDeclaringClass();
    if (type == Lifetime.class) {
      return frame.getMethodName().equals("call") || frame.getMethodName().equals("run");
    }
    return Boundary.class.isAssignableFrom(type) && frame.getMethodName().equals("call");
  }
}
