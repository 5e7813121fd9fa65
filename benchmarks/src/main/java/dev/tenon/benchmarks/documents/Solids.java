package dev.tenon.benchmarks.documents;

import com.alibaba.fastjson2.annotation.JSONType;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Interface;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.registries.Classes;
import dev.tenon.serialization.Describer;
import dev.tenon.serialization.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * A scene of shapes of two classes that share fifty materials of two classes. Every side names the
 * classes by the same Ids in JSON, and keeps the sharing.
 */
@SuppressWarnings("NullAway.Init") // Initial values would only cost each reader time.
public final class Solids {
  private static final String SPHERE = "bench.class.sphere";
  private static final String BOX = "bench.class.box";
  private static final String MATTE = "bench.class.matte";
  private static final String METAL = "bench.class.metal";

  static {
    Classes.register(Sphere.class, Box.class, Matte.class, Metal.class).orThrow();
  }

  public List<Solid> solids = new ArrayList<>();

  static void describeIO(Describer<Solids> io) {
    io.member("solids", ValueType.of(Solid.class).list(), s -> s.solids, (s, v) -> s.solids = v);
  }

  static Model model(int size) {
    List<Class<?>> classes =
        List.of(
            Solids.class,
            Sphere.class,
            Box.class,
            Matte.class,
            Metal.class,
            double[].class,
            ArrayList.class);
    return new Model(Solids.class, scene(size, true), scene(size, false), classes, true);
  }

  private static Solids scene(int size, boolean composed) {
    Random random = new Random(2);
    List<Material> materials = new ArrayList<>();
    for (int i = 0; i < 25; i++) {
      materials.add(
          make(composed, Material.class, new Matte(), m -> m.color = random.doubles(3).toArray()));
      materials.add(
          make(composed, Material.class, new Metal(), m -> m.roughness = random.nextDouble()));
    }
    Solids scene = new Solids();
    for (int i = 0; i < size; i++) {
      Material material = materials.get(random.nextInt(materials.size()));
      double[] at = random.doubles(3, -100, 100).toArray();
      String name = "solid-" + i;
      scene.solids.add(
          random.nextBoolean()
              ? make(
                  composed,
                  Solid.class,
                  new Sphere(),
                  s -> s.set(name, at, random.nextDouble(), material))
              : make(
                  composed,
                  Solid.class,
                  new Box(),
                  b -> b.set(name, at, random.doubles(3).toArray(), material)));
    }
    return scene;
  }

  @SuppressWarnings("unchecked") // The component is of the class of the plain object.
  private static <I, C extends I> I make(
      boolean composed, Class<I> type, C plain, Consumer<C> setUp) {
    if (!composed) {
      setUp.accept(plain);
      return plain;
    }
    I object =
        Classes.create(Id.of(plain.getClass().getAnnotation(Component.class).id()), type).orThrow();
    setUp.accept((C) Instances.component(object, plain.getClass()).orElseThrow());
    return object;
  }

  /** Numbers the materials by identity, so that a side which loses the sharing differs. */
  @Override
  public String toString() {
    IdentityHashMap<Material, Integer> numbers = new IdentityHashMap<>();
    StringBuilder text = new StringBuilder();
    for (Solid solid : solids) {
      numbers.putIfAbsent(solid.surface(), numbers.size());
      text.append(
          List.of(solid.summary(), numbers.get(solid.surface()), solid.surface().summary()));
    }
    return text.toString();
  }

  /** A shape. */
  @Interface("bench.interface.solid")
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Sphere.class, name = SPHERE),
    @JsonSubTypes.Type(value = Box.class, name = BOX)
  })
  @JSONType(seeAlso = {Sphere.class, Box.class})
  public interface Solid {
    String summary();

    Material surface();
  }

  /** What shapes share. */
  @Interface("bench.interface.material")
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Matte.class, name = MATTE),
    @JsonSubTypes.Type(value = Metal.class, name = METAL)
  })
  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
  @JSONType(seeAlso = {Matte.class, Metal.class})
  public interface Material {
    String summary();
  }

  /** A shape with a radius. */
  @Component(id = SPHERE)
  @JSONType(typeName = SPHERE)
  public static class Sphere implements Solid {
    public String name;
    public double[] center;
    public double radius;
    public Material material;

    static void describeIO(Describer<Sphere> io) {
      io.string("name", s -> s.name, (s, v) -> s.name = v);
      io.member("center", double[].class, s -> s.center, (s, v) -> s.center = v);
      io.float64("radius", s -> s.radius, (s, v) -> s.radius = v);
      io.member("material", Material.class, s -> s.material, (s, v) -> s.material = v);
    }

    void set(String name, double[] center, double radius, Material material) {
      this.name = name;
      this.center = center;
      this.radius = radius;
      this.material = material;
    }

    @Override
    public String summary() {
      return name + Arrays.toString(center) + radius;
    }

    @Override
    public Material surface() {
      return material;
    }
  }

  /** A shape with a size. */
  @Component(id = BOX)
  @JSONType(typeName = BOX)
  public static class Box implements Solid {
    public String name;
    public double[] corner;
    public double[] size;
    public Material material;

    static void describeIO(Describer<Box> io) {
      io.string("name", b -> b.name, (b, v) -> b.name = v);
      io.member("corner", double[].class, b -> b.corner, (b, v) -> b.corner = v);
      io.member("size", double[].class, b -> b.size, (b, v) -> b.size = v);
      io.member("material", Material.class, b -> b.material, (b, v) -> b.material = v);
    }

    void set(String name, double[] corner, double[] size, Material material) {
      this.name = name;
      this.corner = corner;
      this.size = size;
      this.material = material;
    }

    @Override
    public String summary() {
      return name + Arrays.toString(corner) + Arrays.toString(size);
    }

    @Override
    public Material surface() {
      return material;
    }
  }

  /** A material with a colour. */
  @Component(id = MATTE)
  @JSONType(typeName = MATTE)
  public static class Matte implements Material {
    public double[] color;

    static void describeIO(Describer<Matte> io) {
      io.member("color", double[].class, m -> m.color, (m, v) -> m.color = v);
    }

    @Override
    public String summary() {
      return Arrays.toString(color);
    }
  }

  /** A material with a roughness. */
  @Component(id = METAL)
  @JSONType(typeName = METAL)
  public static class Metal implements Material {
    public double roughness;

    static void describeIO(Describer<Metal> io) {
      io.float64("roughness", m -> m.roughness, (m, v) -> m.roughness = v);
    }

    @Override
    public String summary() {
      return String.valueOf(roughness);
    }
  }
}
