package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Work;

@Work("JSON read, 2,000 polymorphic, shared objects")
public class JsonReadSolids extends JsonRace {
  public JsonReadSolids() {
    super(Solids::model, Direction.READ);
  }
}
