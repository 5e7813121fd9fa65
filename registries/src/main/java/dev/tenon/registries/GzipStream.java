package dev.tenon.registries;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads gzip to the very end of its source. After a member, {@link GZIPInputStream} takes whatever
 * goes wrong for the end: a further member that is cut off or damaged, and a failure of the source.
 * Here only zeros may follow, with which tape archives are padded.
 */
final class GzipStream extends GZIPInputStream {
  private static final int TRAILER_BYTES = 8;

  private final Source source;

  /** The position in the source up to which the inflater has been given bytes. */
  private long given;

  private GzipStream(Source source) throws IOException {
    super(source, 8192);
    this.source = source;
  }

  static InputStream open(InputStream source) throws IOException {
    try {
      return new GzipStream(new Source(source));
    } catch (EOFException e) {
      throw cutOff();
    }
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    given = source.position;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    source.checkSound();
    try {
      int count = super.read(into, offset, length);
      if (count < 0) {
        checkRest();
      }
      return count;
    } catch (IOException e) {
      source.failure = e instanceof EOFException ? cutOff() : e;
      throw source.failure;
    }
  }

  private void checkRest() throws IOException {
    source.checkSound();
    long end = given - inf.getRemaining() + TRAILER_BYTES;
    do {
      if (source.endOfContent > end) {
        throw new ZipException(
            "the gzip data ends after " + end + " bytes, and what follows is damaged or no gzip");
      }
    } while (source.read(buf) >= 0);
  }

  private static EOFException cutOff() {
    return new EOFException("the gzip data is cut off");
  }

  /** Counts what is read, and keeps a failure so that it cannot be swallowed. */
  private static final class Source extends InputStream {
    private final InputStream in;
    long position;

    /** The position after the last byte that is not zero. */
    long endOfContent;

    @Nullable IOException failure;

    Source(InputStream in) {
      this.in = in;
    }

    void checkSound() throws IOException {
      if (failure != null) {
        throw failure;
      }
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count;
      try {
        count = in.read(into, offset, length);
      } catch (IOException e) {
        failure = e;
        throw e;
      }
      for (int i = count; i > 0; i--) {
        if (into[offset + i - 1] != 0) {
          endOfContent = position + i;
          break;
        }
      }
      position += Math.max(0, count);
      return count;
    }

    /** On JDK 17, a further member is looked for only if bytes are "available". */
    @Override
    public int available() {
      return 1;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
