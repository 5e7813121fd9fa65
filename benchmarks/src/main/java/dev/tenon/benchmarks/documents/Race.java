package dev.tenon.benchmarks.documents;

import static java.util.Objects.requireNonNull;

import dev.tenon.benchmarks.Work;
import dev.tenon.serialization.Format;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Writing or reading one model. A side is set up at its first call, so a fork loads no other. */
@State(Scope.Thread)
public abstract class Race implements Work.Comparison {
  /** What is timed. */
  enum Direction {
    WRITE,
    READ
  }

  private final IntFunction<Model> model;
  private final Format format;
  private final Direction direction;
  private @Nullable Side side;
  private byte[] written = {};

  Race(IntFunction<Model> model, Format format, Direction direction) {
    this.model = model;
    this.format = format;
    this.direction = direction;
  }

  final Object run(String name) {
    if (side == null) {
      side = Side.of(name, model.apply(Model.SIZE), format);
      written = side.writer().get();
    }
    return direction == Direction.WRITE ? side.writer().get() : side.reader().apply(written);
  }

  /** Returns the content as text, which must also be that of the original. */
  @Override
  public Object comparable(String name, Object result) {
    Object content =
        result instanceof byte[] bytes ? requireNonNull(side).reader().apply(bytes) : result;
    if (!content.toString().equals(model.apply(Model.SIZE).forPeers().toString())) {
      throw new IllegalStateException(name + " does not give back what was written");
    }
    return content.toString();
  }
}
