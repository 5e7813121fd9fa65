package dev.tenon.jobs;

/**
 * One index of a {@link ParallelRange#dispatch}. Immutable, though its scratch object is not.
 *
 * @param <S> the type of the scratch object
 */
public final class WorkItem<S> {
  private final int globalIndex;
  private final int groupIndex;
  private final int localIndex;
  private final int localCount;
  private final S scratch;

  WorkItem(int globalIndex, int groupIndex, int localIndex, int localCount, S scratch) {
    this.globalIndex = globalIndex;
    this.groupIndex = groupIndex;
    this.localIndex = localIndex;
    this.localCount = localCount;
    this.scratch = scratch;
  }

  /** Returns the index in the range. */
  public int globalIndex() {
    return globalIndex;
  }

  /** Returns the number of the workgroup, from 0. */
  public int groupIndex() {
    return groupIndex;
  }

  /** Returns the position in the workgroup, from 0. */
  public int localIndex() {
    return localIndex;
  }

  /** Returns the size of this workgroup; the last one may be smaller than the others. */
  public int localCount() {
    return localCount;
  }

  /** Returns the object that the workgroup shares, and that no other thread uses. */
  public S scratch() {
    return scratch;
  }
}
