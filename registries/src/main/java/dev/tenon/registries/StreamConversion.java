package dev.tenon.registries;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Interface;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.data.DataDictionary;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Turns a stream of bytes into another: a hash, an encoding, a compression or a cipher.
 *
 * <p>A conversion keeps its state in the streams that it opens, so one object serves any number of
 * threads. To add one, implement {@link #open} in a component that joins {@link
 * StreamConversions#ID}.
 */
@Interface("dev.tenon.interface.streamconversion")
public interface StreamConversion {
  /**
   * Returns the converted bytes of {@code source}, which is read as they are. Closing the returned
   * stream closes the source. Faulty input makes this method or a read throw; if this method
   * throws, closing the source is left to the caller.
   *
   * @param settings options such as {@link StreamConversions#AES_KEY}; unknown ones are ignored
   */
  InputStream open(InputStream source, DataDictionary settings) throws IOException;

  /** Converts bytes in memory. */
  default Result<byte[]> convert(byte[] source, DataDictionary settings) {
    return Result.attempt(
        () -> {
          try (InputStream converted = open(new ByteArrayInputStream(source), settings)) {
            return converted.readAllBytes();
          }
        });
  }

  /** Converts bytes in memory, without settings. */
  default Result<byte[]> convert(byte[] source) {
    return convert(source, DataDictionary.empty());
  }

  /** Returns the conversion that feeds this one's output to {@code next}; both get the settings. */
  default StreamConversion andThen(StreamConversion next) {
    requireNonNull(next, "next");
    return (source, settings) -> {
      InputStream between = open(source, settings);
      try {
        return next.open(between, settings);
      } catch (IOException | RuntimeException e) {
        try (between) {
          throw e;
        }
      }
    };
  }
}
