package dev.tenon.jobs;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.Action;
import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Result;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Many jobs that are enqueued, awaited and cancelled as one. Members are bare bodies, which are by
 * far the cheapest, {@link JobRef}s and other groups.
 *
 * <pre>{@code
 * JobGroupRef group = JobGroupRef.create();
 * for (Path file : files) group.add(() -> hash(file));
 * Result<Void> all = group.enqueueAndWait();
 * }</pre>
 *
 * <p>Any thread may add before the enqueue. Afterwards only members may, and the group waits for
 * what they add. It finishes when every member has. If any failed, the result is an {@link
 * AggregatedError} with their errors in the order of adding; else, if the group or a member was
 * cancelled, a {@link CancelledError}. Bodies need not run at the same time, so one must never
 * block until another has run. {@link Job} gives the rest of the contract.
 */
public final class JobGroupRef extends Job<Void> {
  /**
   * Leads to {@link #addLocked}. It is no constant, so that the JIT cannot copy the locked path
   * into the caller's loop. That of JDK 17 would, and the loop would take a fifth longer.
   */
  @SuppressWarnings({"FieldCanBeFinal", "NonFinalStaticField"})
  private static MethodHandle lockedPath = findLockedPath();

  final Members members = new Members(this);

  /** Where bare bodies go now. Written under the lock of the members; without it, only a hint. */
  @Nullable Bodies open;

  JobGroupRef(Owner owner) {
    super(owner, Bits.GROUP, null);
  }

  /** Creates an empty group. */
  public static JobGroupRef create() {
    return new JobGroupRef(Owner.current());
  }

  /**
   * Adds a body. Its value is dropped, but a failed {@link Result} counts as a failure.
   *
   * @throws IllegalStateException if the group is enqueued and the caller is no member of it
   */
  @CanIgnoreReturnValue
  public JobGroupRef add(Callable<?> body) {
    addBody(body, false);
    return this;
  }

  /**
   * Adds a body that yields no value.
   *
   * @throws IllegalStateException if the group is enqueued and the caller is no member of it
   */
  @CanIgnoreReturnValue
  public JobGroupRef add(Action body) {
    addBody(body, true);
    return this;
  }

  private void addBody(Object body, boolean isAction) {
    Bodies tried = open;
    int index = tried == null ? Bodies.NOT_ADDED : tried.tryAddBiased(body, isAction);
    if (index != Bodies.ADDED) {
      try {
        lockedPath.invokeExact(this, body, isAction, tried, index);
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable checked) {
        throw new LinkageError("adding a body throws nothing checked", checked);
      }
    }
  }

  @SuppressWarnings("UnusedMethod") // Used through lockedPath.
  private void addLocked(Object body, boolean isAction, @Nullable Bodies tried, int index) {
    members.addBody(body, isAction, Owner.of(body), tried, index);
  }

  private static MethodHandle findLockedPath() {
    MethodType type =
        MethodType.methodType(void.class, Object.class, boolean.class, Bodies.class, int.class);
    try {
      return MethodHandles.lookup().findVirtual(JobGroupRef.class, "addLocked", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("addLocked", e);
    }
  }

  /**
   * Adds a job or a subgroup, which the group will enqueue.
   *
   * @throws IllegalArgumentException if {@code member} contains this group or depends on it
   * @throws IllegalStateException if {@code member} is enqueued or in a group, or if this group is
   *     enqueued and the caller is no member of it
   */
  @CanIgnoreReturnValue
  public JobGroupRef add(Job<?> member) {
    Graph.addMember(this, member);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobGroupRef named(String name) {
    super.named(name);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobGroupRef with(JobOption... options) {
    super.with(options);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobGroupRef priority(Priority priority) {
    super.priority(priority);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobGroupRef priority(DoubleSupplier rank) {
    super.priority(rank);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobGroupRef after(Job<?>... dependencies) {
    super.after(dependencies);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobGroupRef enqueue() {
    super.enqueue();
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobGroupRef enqueue(JobQueue queue) {
    super.enqueue(queue);
    return this;
  }
}
