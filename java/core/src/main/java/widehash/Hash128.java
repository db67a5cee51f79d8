package widehash;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * A 128-bit hash or a fingerprint.
 *
 * @param high its most significant 64 bits
 * @param low its least significant 64 bits, which for bytes or text are their 64-bit hash
 */
public record Hash128(long high, long low) {
  /** Returns 16 bytes, the most significant first, as Spark's columns hold them. */
  public byte[] toBytes() {
    return ByteBuffer.allocate(16).putLong(high).putLong(low).array();
  }

  /** Returns 32 hexadecimal digits, as {@code widesum} prints them. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(toBytes());
  }
}
