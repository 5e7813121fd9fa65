package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Work;

@Work("Binary read, 2,000 nodes")
public class BinaryReadNodes extends BinaryRace {
  public BinaryReadNodes() {
    super(Nodes::model, Direction.READ);
  }
}
