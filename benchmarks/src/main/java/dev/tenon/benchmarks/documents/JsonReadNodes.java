package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Work;

@Work("JSON read, 2,000 nodes")
public class JsonReadNodes extends JsonRace {
  public JsonReadNodes() {
    super(Nodes::model, Direction.READ);
  }
}
