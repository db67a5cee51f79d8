package widehash;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static widehash.Refusals.assertRefused;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every form of the same bytes has one hash. */
final class BytesTest {
  private static final int[] LENGTHS =
      IntStream.concat(
              IntStream.range(0, 300),
              IntStream.of(512, 1024, 1536, 2048, 16_384, 32_768, 49_152)
                  .flatMap(edge -> IntStream.of(edge - 1, edge, edge + 1, edge + 15, edge + 129)))
          .toArray();

  private final Key key = Key.fromSeed(7);
  private final Random random = new Random(1);

  @Test
  void rangesAndBuffers() {
    for (int length : LENGTHS) {
      byte[] padded = randomBytes(length + 8);
      byte[] bytes = Arrays.copyOfRange(padded, 5, 5 + length);
      Hash128 hash = key.hash128(bytes);
      assertEquals(hash.low(), key.hash64(padded, 5, length));
      assertEquals(hash, key.hash128(padded, 5, length));
      assertEquals(key.bucket(bytes, 1000), key.bucket(padded, 5, length, 1000));

      ByteBuffer heap = ByteBuffer.wrap(padded);
      ByteBuffer direct = ByteBuffer.allocateDirect(padded.length).put(padded).clear();
      for (ByteBuffer whole : List.of(heap, heap.asReadOnlyBuffer(), direct)) {
        ByteBuffer buffer = whole.slice(2, length + 6).position(3).limit(3 + length);
        buffer.order(length % 2 == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        Stream64 stream = key.stream64();
        stream.write(buffer);
        assertEquals(hash.low(), stream.hash());
        assertEquals(hash.low(), key.hash64(buffer));
        assertEquals(hash, key.hash128(buffer));
        assertEquals(key.bucket(bytes, 1000), key.bucket(buffer, 1000));
        assertEquals(List.of(3, 3 + length), List.of(buffer.position(), buffer.limit()));
      }
    }
  }

  @Test
  @SuppressWarnings({"JdkObsolete", "UnnecessaryStringBuilder"}) // The types are what is tested.
  void textIsItsUtf8() {
    int[] edges = {0, 'a', 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xffff, 0x10000, 0x10ffff};
    for (int length : LENGTHS) {
      int[] points = random.ints(length, 0, length % 3 == 0 ? 3 : edges.length).toArray();
      Arrays.setAll(points, i -> edges[points[i]]);
      String text = new String(points, 0, length);
      byte[] bytes = text.getBytes(UTF_8);
      for (CharSequence form :
          List.of(text, new StringBuilder(text), new StringBuffer(text), CharBuffer.wrap(text))) {
        Stream64 stream = key.stream64();
        stream.write(form);
        assertEquals(key.hash64(bytes), stream.hash());
        assertEquals(key.hash64(bytes), key.hash64(form));
        assertEquals(key.hash128(bytes), key.hash128(form));
        assertEquals(key.bucket(bytes, 1000), key.bucket(form, 1000));
        assertEquals(key.fingerprint(bytes), key.fingerprint(form));
      }
    }
  }

  @Test
  void streamsCutAnywhere() {
    Stream64 narrow = key.stream64();
    Stream128 wide = key.stream128();
    for (int length : LENGTHS) {
      byte[] bytes = randomBytes(length);
      narrow.reset();
      wide.reset();
      for (int at = 0, count; at < length; at += count) {
        count = Math.min(length - at, random.nextInt(1 << random.nextInt(17)));
        narrow.write(bytes, at, count);
        wide.write(bytes, at, count);
        assertEquals(key.hash64(bytes, 0, at + count), narrow.hash());
      }
      assertEquals(key.hash128(bytes), wide.hash());

      narrow.reset();
      for (byte each : bytes) {
        narrow.write(each);
      }
      assertEquals(key.hash64(bytes), narrow.hash());
    }
  }

  @Test
  void loneSurrogatesAreRefused() {
    for (int before : new int[] {0, 3, 511, 512, 1023, 5000}) {
      for (String rest : List.of("\ud800", "\udc00", "\ud800a", "\udc00\ud800", "\ud800\ud800")) {
        String text = "a".repeat(before) + rest;
        String message = "lone surrogate at index " + before;
        Stream64 stream = key.stream64();
        assertRefused(message, () -> key.hash64(text));
        assertRefused(message, () -> key.hash128(text));
        assertRefused(message, () -> key.fingerprint(text));
        assertRefused(message, () -> stream.write(text));
        assertEquals(key.hash64(""), stream.hash());
      }
    }
  }

  @Test
  void badRangesAndCountsAreRefused() {
    byte[] bytes = new byte[4];
    for (int[] range : new int[][] {{-1, 0}, {0, -1}, {5, 0}, {2, 3}, {1, Integer.MAX_VALUE}}) {
      assertThrows(IndexOutOfBoundsException.class, () -> key.hash64(bytes, range[0], range[1]));
      assertThrows(IndexOutOfBoundsException.class, () -> key.hash128(bytes, range[0], range[1]));
      assertThrows(
          IndexOutOfBoundsException.class, () -> key.stream64().write(bytes, range[0], range[1]));
    }
    assertRefused("count must be from 1", () -> key.bucket(bytes, 0));
    assertRefused("not -1", () -> key.bucket("a", -1));
    assertRefused("not 4294967296", () -> key.bucketOf(0, 1L << 32));
  }

  /** Through reflection, since the module does not read {@code jdk.management}. */
  @Test
  void aShortHashAllocatesNothing() throws Exception {
    Object threads =
        Class.forName("java.lang.management.ManagementFactory")
            .getMethod("getThreadMXBean")
            .invoke(null);
    var allocated =
        Class.forName("com.sun.management.ThreadMXBean")
            .getMethod("getCurrentThreadAllocatedBytes");
    byte[] bytes = randomBytes(255);
    ByteBuffer direct = ByteBuffer.allocateDirect(255);
    int calls = 10_000;
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 3; round++) {
      long before = (long) allocated.invoke(threads);
      for (int i = 0; i < calls; i++) {
        key.hash64(bytes, 0, i % 256);
        key.hash64(direct.limit(i % 256));
        key.hash64("Zürich");
      }
      least = Math.min(least, (long) allocated.invoke(threads) - before);
    }
    assertEquals(0, least / calls, "bytes for each call");
  }

  private byte[] randomBytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
