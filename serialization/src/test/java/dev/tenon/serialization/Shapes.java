package dev.tenon.serialization;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Interface;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Super;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.registries.Classes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.NullMarked;

/** A small scene of components, as plugins would declare it. */
final class Shapes {
  static final Id CIRCLE = Id.of("test.class.circle");
  static final Id SCALED = Id.of("test.class.scaled");
  static final Id GROUP = Id.of("test.class.group");

  private Shapes() {}

  @Interface("test.interface.shape")
  public interface Shape {
    double area();
  }

  @Component(id = "test.class.circle")
  public static class Circle implements Shape {
    double radius = 1;

    @Override
    public double area() {
      return 3 * radius * radius;
    }

    public static void describeIO(Describer<Circle> io) {
      io.float64("radius", c -> c.radius, (c, v) -> c.radius = v);
    }
  }

  @Component(id = "test.class.scaled", bases = "test.class.circle")
  abstract static class Scaled implements Shape {
    @Super Shape below;
    int factor = 2;

    @Override
    public double area() {
      return factor * below.area();
    }

    static void describeIO(Describer<Scaled> io) {
      io.int32("factor", s -> s.factor, (s, v) -> s.factor = v);
    }
  }

  @Component(id = "test.class.group")
  static class Group implements Shape {
    List<Shape> members = new ArrayList<>();

    @Override
    public double area() {
      return members.stream().mapToDouble(Shape::area).sum();
    }

    static void describeIO(Describer<Group> io) {
      io.member(
          "members", ValueType.of(Shape.class).list(), g -> g.members, (g, v) -> g.members = v);
    }
  }

  @NullMarked
  record Scene(String name, List<Shape> shapes) {}

  static Registration registerAll() {
    return Classes.register(Circle.class, Scaled.class, Group.class).orThrow();
  }

  static Shape circle(double radius) {
    Shape shape = Classes.create(CIRCLE, Shape.class).orThrow();
    part(shape, Circle.class).radius = radius;
    return shape;
  }

  static Shape scaled(double radius, int factor) {
    Shape shape = Classes.create(SCALED, Shape.class).orThrow();
    part(shape, Circle.class).radius = radius;
    part(shape, Scaled.class).factor = factor;
    return shape;
  }

  static Shape group(Shape... members) {
    Shape shape = Classes.create(GROUP, Shape.class).orThrow();
    part(shape, Group.class).members.addAll(List.of(members));
    return shape;
  }

  static <C> C part(Object object, Class<C> type) {
    return Instances.component(object, type).orElseThrow();
  }
}
