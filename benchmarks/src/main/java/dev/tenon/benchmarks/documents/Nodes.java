package dev.tenon.benchmarks.documents;

import dev.tenon.serialization.Describer;
import dev.tenon.serialization.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A scene of plain nodes. No side tracks references in it. */
public final class Nodes {
  private static final List<String> TAGS =
      List.of("static", "dynamic", "shadow", "hidden", "lod0", "lod1");

  public List<Node> nodes = new ArrayList<>();

  static void describeIO(Describer<Nodes> io) {
    io.member("nodes", ValueType.owned(Node.class).list(), s -> s.nodes, (s, v) -> s.nodes = v);
  }

  static Model model(int size) {
    Random random = new Random(1);
    Nodes scene = new Nodes();
    for (int i = 0; i < size; i++) {
      Node node = new Node();
      node.name = "node-" + i;
      node.id = random.nextLong() >>> 16;
      node.visible = random.nextBoolean();
      node.position = random.doubles(3, -100, 100).toArray();
      node.indices = random.ints(16, 0, 10_000).toArray();
      node.tags =
          new ArrayList<>(List.of(TAGS.get(random.nextInt(2)), TAGS.get(2 + random.nextInt(4))));
      scene.nodes.add(node);
    }
    List<Class<?>> classes =
        List.of(Nodes.class, Node.class, double[].class, int[].class, ArrayList.class);
    return new Model(Nodes.class, scene, scene, classes, false);
  }

  @Override
  public String toString() {
    return nodes.toString();
  }

  /** A name, a long, a flag, a vector of doubles, sixteen ints and two tags. */
  @SuppressWarnings("NullAway.Init") // Initial values would only cost each reader time.
  public static final class Node {
    public String name;
    public long id;
    public boolean visible;
    public double[] position;
    public int[] indices;
    public List<String> tags;

    static void describeIO(Describer<Node> io) {
      io.string("name", n -> n.name, (n, v) -> n.name = v);
      io.int64("id", n -> n.id, (n, v) -> n.id = v);
      io.bool("visible", n -> n.visible, (n, v) -> n.visible = v);
      io.member("position", double[].class, n -> n.position, (n, v) -> n.position = v);
      io.member("indices", int[].class, n -> n.indices, (n, v) -> n.indices = v);
      io.member("tags", ValueType.of(String.class).list(), n -> n.tags, (n, v) -> n.tags = v);
    }

    @Override
    public String toString() {
      return List.of(name, id, visible, Arrays.toString(position), Arrays.toString(indices), tags)
          .toString();
    }
  }
}
