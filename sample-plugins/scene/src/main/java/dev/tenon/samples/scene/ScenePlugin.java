package dev.tenon.samples.scene;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.objects.ObjectClass;
import dev.tenon.plugins.Plugin;
import dev.tenon.registries.Declare;
import dev.tenon.registries.Registry;

/** Declares the registries that other plugins fill. */
@Plugin(id = "dev.tenon.samples.scene", version = "1.0.0")
public final class ScenePlugin {
  @Declare
  static final Registry<ObjectClass> SHAPES =
      Registry.ofClasses(Id.of(Shape.REGISTRY), Shape.class);

  @Declare
  static final Registry<ObjectClass> MATERIALS =
      Registry.ofClasses(Id.of(Material.REGISTRY), Material.class);

  /** Lets {@code tenon doc check} and {@code tenon doc schema} know what a scene holds. */
  @Declare static final DataType<Scene> SCENE = DataType.of(Scene.ID, Scene.class);

  private ScenePlugin() {}
}
