package dev.tenon.samples.renderer;

import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Vector;
import dev.tenon.samples.scene.Ray;
import dev.tenon.samples.scene.Scene;
import dev.tenon.samples.scene.Scene.Item;
import dev.tenon.samples.scene.Scene.Light;

/** Follows rays through a scene: soft shadows, light from the sky, reflection and haze. */
final class Tracer {
  private static final int BOUNCES = 4;

  /** How far above a surface new rays start, so that rounding cannot make them hit it again. */
  private static final double LIFT = 1e-6;

  private final Scene scene;
  private final Item[] items;

  Tracer(Scene scene) {
    this.scene = scene;
    this.items = scene.objects().toArray(new Item[0]);
  }

  /** Returns the light along a ray. {@code scatter} is this ray's random direction. */
  Color colorOf(Ray ray, Vector scatter) {
    Color light = trace(ray, scatter, BOUNCES);
    // Unclamped, one ray that meets a lamp would outshine the rest, and edges would be jagged.
    return new Color(Math.min(1, light.r()), Math.min(1, light.g()), Math.min(1, light.b()));
  }

  private Color trace(Ray ray, Vector scatter, int bounces) {
    Item nearest = null;
    double distance = Double.POSITIVE_INFINITY;
    for (Item item : items) {
      double candidate = item.shape().distanceAlong(ray);
      if (candidate < distance) {
        distance = candidate;
        nearest = item;
      }
    }
    Color sky = skyAt(ray.direction());
    if (nearest == null) {
      return bounces >= BOUNCES - 1 ? sky.plus(glare(ray)) : sky; // Later ones look like specks.
    }
    double depth = distance / scene.sky().visibility();
    double haze = 1 - 1 / (1 + depth * depth * depth * depth);
    return shade(nearest, ray, ray.at(distance), scatter, bounces).mix(sky, haze);
  }

  private Color shade(Item item, Ray ray, Vector point, Vector scatter, int bounces) {
    Vector outward = item.shape().normalAt(point);
    Vector normal = outward.dot(ray.direction()) < 0 ? outward : outward.times(-1);
    Vector above = point.plus(normal.times(LIFT));
    Color color = item.material().colorAt(point);
    Color diffuse = color.times(lightAt(above, normal, scatter));
    double reflectivity = item.material().reflectivity();
    if (reflectivity == 0 || bounces == 0) {
      return diffuse;
    }
    double facing = -normal.dot(ray.direction());
    Ray mirrored = new Ray(above, ray.direction().plus(normal.times(2 * facing)));
    // The more a surface is like metal, the more it tints what it mirrors.
    Color tint = Color.WHITE.mix(color, reflectivity);
    double grazing = (1 - facing) * (1 - facing) * (1 - facing) * (1 - facing) * (1 - facing);
    double share = reflectivity + (1 - reflectivity) * grazing / 2;
    return diffuse.mix(trace(mirrored, scatter, bounces - 1).times(tint), share);
  }

  private Color lightAt(Vector point, Vector normal, Vector scatter) {
    Ray skyward = new Ray(point, normal.plus(scatter).normalized());
    Color open = skyAt(skyward.direction());
    // Where something hides the sky, a little light is taken to bounce off that.
    Color sum = open.times(isBlocked(skyward, Double.POSITIVE_INFINITY) ? 0.12 : 0.45);
    for (Light light : scene.lights()) {
      Vector path = light.position().plus(scatter.times(light.radius())).minus(point);
      Ray toLight = new Ray(point, path.normalized());
      double facing = normal.dot(toLight.direction());
      if (facing > 0 && !isBlocked(toLight, path.length())) {
        sum = sum.plus(light.color().times(facing));
      }
    }
    return sum;
  }

  /**
   * Returns the light of the lamp that a ray points at, which is what puts highlights on things.
   */
  private Color glare(Ray ray) {
    for (Light light : scene.lights()) {
      Vector path = light.position().minus(ray.origin());
      double along = path.dot(ray.direction());
      double area = light.radius() * light.radius();
      if (along > 0 && area > 0 && path.dot(path) - along * along < area) {
        return light.color().times(along * along / area);
      }
    }
    return Color.BLACK;
  }

  private boolean isBlocked(Ray ray, double within) {
    for (Item item : items) {
      if (item.shape().distanceAlong(ray) < within) {
        return true;
      }
    }
    return false;
  }

  private Color skyAt(Vector direction) {
    double low = 1 - Math.max(0, direction.y());
    return scene.sky().zenith().mix(scene.sky().horizon(), low * low * low * low);
  }
}
