package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Work;

@Work("JSON write, 2,000 polymorphic, shared objects")
public class JsonWriteSolids extends JsonRace {
  public JsonWriteSolids() {
    super(Solids::model, Direction.WRITE);
  }
}
