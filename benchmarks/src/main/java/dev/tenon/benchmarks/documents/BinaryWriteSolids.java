package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Work;

@Work("Binary write, 2,000 polymorphic, shared objects")
public class BinaryWriteSolids extends BinaryRace {
  public BinaryWriteSolids() {
    super(Solids::model, Direction.WRITE);
  }
}
