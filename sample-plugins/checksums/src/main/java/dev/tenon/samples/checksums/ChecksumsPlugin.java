package dev.tenon.samples.checksums;

import dev.tenon.kernel.data.DataType;
import dev.tenon.plugins.Plugin;
import dev.tenon.registries.Declare;

/** Takes its algorithms from the stream conversions, so any plugin can add one. */
@Plugin(id = "dev.tenon.samples.checksums", version = "1.0.0")
public final class ChecksumsPlugin {
  @Declare static final DataType<Manifest> MANIFEST = DataType.of(Manifest.ID, Manifest.class);

  private ChecksumsPlugin() {}
}
