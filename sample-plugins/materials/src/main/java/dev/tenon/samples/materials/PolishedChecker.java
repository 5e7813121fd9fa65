package dev.tenon.samples.materials;

import dev.tenon.kernel.Component;
import dev.tenon.registries.Join;
import dev.tenon.samples.scene.Material;

/** A class that is all composition: matte, checker and mirror, with the shared base once. */
@Component(
    id = "dev.tenon.samples.polishedchecker",
    bases = {"dev.tenon.samples.checker", "dev.tenon.samples.mirror"})
@Join(Material.REGISTRY)
public abstract class PolishedChecker implements Material {}
