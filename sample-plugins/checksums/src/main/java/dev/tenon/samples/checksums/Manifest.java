package dev.tenon.samples.checksums;

import dev.tenon.kernel.Id;
import java.util.Map;

/** The hash of each file of a folder, in hexadecimal, by its path with forward slashes. */
record Manifest(Id algorithm, Map<String, String> files) {
  static final Id ID = Id.of("dev.tenon.samples.manifest");
}
