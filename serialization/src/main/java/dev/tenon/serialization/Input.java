package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.ResultException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where to read from: a file, a stream or bytes, with the name that errors show and the {@link
 * Limits} that hold. Immutable and thread-safe; but a stream can be read only once. Nothing is
 * opened here, so a missing file is an error of the read.
 */
public final class Input {
  private static final int PIECE = 1 << 16;

  private final String name;
  private final Limits limits;
  private final Loader loader;
  private final boolean borrowed;

  private interface Loader {
    /** Returns all bytes, or null if there are more than {@code max}. */
    byte @Nullable [] load(int max) throws IOException;
  }

  private Input(String name, Limits limits, Loader loader, boolean borrowed) {
    this.name = name;
    this.limits = limits;
    this.loader = loader;
    this.borrowed = borrowed;
  }

  /** Returns the input of a file. */
  public static Input of(Path file) {
    return new Input(file.toString(), Limits.standard(), max -> load(file, max), false);
  }

  /** Returns the input of a stream, which is read to its end and left open. */
  public static Input of(InputStream stream) {
    requireNonNull(stream, "stream");
    return new Input("", Limits.standard(), max -> load(stream, max), false);
  }

  /** Returns the input of bytes, which must not change while they are being read. */
  public static Input of(byte[] bytes) {
    requireNonNull(bytes, "bytes");
    return new Input("", Limits.standard(), max -> bytes.length > max ? null : bytes, true);
  }

  /** Returns this input with another name in errors and warnings. */
  public Input withName(String name) {
    return new Input(requireNonNull(name, "name"), limits, loader, borrowed);
  }

  /** Returns this input with other limits than {@link Limits#standard()}. */
  public Input withLimits(Limits limits) {
    return new Input(name, requireNonNull(limits, "limits"), loader, borrowed);
  }

  private static byte @Nullable [] load(Path file, int max) throws IOException {
    if (Files.isDirectory(file)) {
      throw new FileSystemException(file.toString(), null, "is a folder, not a file");
    }
    long size = Files.isRegularFile(file) ? Files.size(file) : 0;
    if (size > max) {
      return null;
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = new byte[(int) size];
      int length = 0;
      // A channel reads through native memory of the size asked for, and its thread keeps that.
      for (int count = 0; count >= 0 && (length += count) < size; ) {
        count = in.read(bytes, length, Math.min(PIECE, bytes.length - length));
      }
      byte[] rest = load(in, max - length); // A pipe has no size, and a file may have grown.
      if (rest == null || length == 0) {
        return rest;
      }
      return length == size && rest.length == 0
          ? bytes
          : ByteBuffer.allocate(length + rest.length).put(bytes, 0, length).put(rest).array();
    }
  }

  private static byte @Nullable [] load(InputStream stream, int max) throws IOException {
    byte[] bytes = stream.readNBytes(max);
    return bytes.length == max && stream.read() >= 0 ? null : bytes;
  }

  String name() {
    return name;
  }

  Limits limits() {
    return limits;
  }

  /** Tells whether the loaded bytes are the caller's, who may change them later. */
  boolean isBorrowed() {
    return borrowed;
  }

  byte[] load() throws IOException {
    byte[] bytes = loader.load(limits.size());
    if (bytes == null) {
      throw new ResultException(new FileFormatError(name, limits.bounds().pastSize()));
    }
    return bytes;
  }

  /** Returns the name that errors show; it is empty for a stream or bytes that were given none. */
  @Override
  public String toString() {
    return name;
  }
}
