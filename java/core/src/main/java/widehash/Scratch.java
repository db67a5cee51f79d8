package widehash;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import widehash.internal.Parts;
import widehash.internal.Utf8;

/**
 * Text, and buffers that show no array, pass through an array of each thread's own. So the hash is
 * written once, for arrays, and short input allocates nothing.
 */
final class Scratch {
  static final int BYTES = 1536;
  static final int CHARS = BYTES / Utf8.MAX_BYTES_PER_CHAR;

  private static final ThreadLocal<byte[]> ARRAY = ThreadLocal.withInitial(() -> new byte[BYTES]);

  private Scratch() {}

  static byte[] array() {
    return ARRAY.get();
  }

  /** A stranger's {@code charAt} might itself hash, and so overwrite the array. */
  static CharSequence trusted(CharSequence text) {
    return text instanceof String || text instanceof StringBuilder || text instanceof CharBuffer
        ? text
        : text.toString();
  }

  /** Returns {@code parts}. The text has been through {@link #trusted}. */
  static Parts add(Parts parts, CharSequence text) {
    byte[] array = array();
    for (int from = 0, to; from < text.length(); from = to) {
      to = Utf8.endOfSlice(text, from, CHARS);
      parts.add(array, 0, Utf8.encode(text, from, to, array, 0));
    }
    return parts;
  }

  /** Returns {@code parts}, and does not move the buffer. */
  static Parts add(Parts parts, ByteBuffer buffer) {
    if (buffer.hasArray()) {
      parts.add(buffer.array(), buffer.arrayOffset() + buffer.position(), buffer.remaining());
      return parts;
    }
    byte[] array = array();
    for (int from = buffer.position(), count; from < buffer.limit(); from += count) {
      count = Math.min(BYTES, buffer.limit() - from);
      buffer.get(from, array, 0, count);
      parts.add(array, 0, count);
    }
    return parts;
  }
}
