package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Work;

@Work("Binary read, 2,000 polymorphic, shared objects")
public class BinaryReadSolids extends BinaryRace {
  public BinaryReadSolids() {
    super(Solids::model, Direction.READ);
  }
}
