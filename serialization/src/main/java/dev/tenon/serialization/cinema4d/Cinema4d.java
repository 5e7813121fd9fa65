package dev.tenon.serialization.cinema4d;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.UnsupportedArgumentError;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.RawDocument;
import dev.tenon.serialization.internal.Bounds;
import dev.tenon.serialization.internal.JsonLayout;
import dev.tenon.serialization.internal.JsonSource;
import dev.tenon.serialization.internal.Places;
import java.nio.ByteBuffer;
import java.util.List;

/** Writes documents as Cinema 4D lays them out. Thread-safe. */
public final class Cinema4d {
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};

  private Cinema4d() {}

  /**
   * Returns a document as UTF-8 with a byte-order mark, tabs and one element a line. A file that
   * came from Cinema 4D gets back every value, through whichever formats it has gone.
   *
   * <p>It fails for a document with Tenon's reserved keys, such as {@code @ref}: how Cinema 4D
   * would spell them is not known.
   */
  public static Result<byte[]> toBytes(RawDocument document) {
    return document.toBytes(Format.COMPACT_JSON).map(Cinema4d::layOut);
  }

  static byte[] layOut(byte[] compact) {
    // The document has passed its own limits, so only the greatest ones apply here.
    Bounds bounds = new Bounds(2_000_000_000, Integer.MAX_VALUE, Integer.MAX_VALUE);
    JsonSource source = JsonSource.of(compact, bounds);
    refuseReservedKeys(source);
    byte[] text = JsonLayout.withTabs(compact, bounds);
    return ByteBuffer.allocate(BYTE_ORDER_MARK.length + text.length)
        .put(BYTE_ORDER_MARK)
        .put(text)
        .array();
  }

  private static void refuseReservedKeys(JsonSource in) {
    switch (in.peek()) {
      case ARRAY -> {
        for (in.beginArray(); in.nextElement(); ) {
          refuseReservedKeys(in);
        }
      }
      case OBJECT -> {
        in.beginRawObject();
        for (String key; (key = in.nextKey()) != null; refuseReservedKeys(in)) {
          if (key.startsWith("@")) {
            int at = in.position();
            throw new ResultException(
                new UnsupportedArgumentError(
                    "%s: Cinema 4D has no known spelling for this key: keep the document as JSON or binary"
                        .formatted(requireNonNull(Places.of(in, List.of(at)).get(at)).path())));
          }
        }
      }
      default -> in.skip();
    }
  }
}
