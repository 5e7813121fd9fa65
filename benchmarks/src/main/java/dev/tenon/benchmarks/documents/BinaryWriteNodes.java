package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Work;

@Work("Binary write, 2,000 nodes")
public class BinaryWriteNodes extends BinaryRace {
  public BinaryWriteNodes() {
    super(Nodes::model, Direction.WRITE);
  }
}
