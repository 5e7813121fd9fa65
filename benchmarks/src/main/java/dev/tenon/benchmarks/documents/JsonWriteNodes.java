package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Work;

@Work("JSON write, 2,000 nodes")
public class JsonWriteNodes extends JsonRace {
  public JsonWriteNodes() {
    super(Nodes::model, Direction.WRITE);
  }
}
