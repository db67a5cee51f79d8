package widehash.internal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Unsigned 64-bit words: little-endian reads and writes, wide products and the two mixers. */
public final class Words {
  static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;
  static final long LOW_HALF = 0xffffffffL;

  private static final long FINALISE_MULTIPLIER = 0xd6e8feb86659fd93L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  /** One instruction from Java 18 on, and null before. */
  private static final MethodHandle UNSIGNED_MULTIPLY_HIGH = findUnsignedMultiplyHigh();

  private Words() {}

  static long read64(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  static long read32(byte[] bytes, int at) {
    return (int) INTS.get(bytes, at) & LOW_HALF;
  }

  static void write64(byte[] bytes, int at, long word) {
    LONGS.set(bytes, at, word);
  }

  static byte[] toBytes(long[] words, int count) {
    byte[] bytes = new byte[8 * count];
    for (int i = 0; i < count; i++) {
      write64(bytes, 8 * i, words[i]);
    }
    return bytes;
  }

  /** The high word of the product of two unsigned words. */
  static long multiplyHigh(long a, long b) {
    return UNSIGNED_MULTIPLY_HIGH == null ? bySignedProduct(a, b) : byIntrinsic(a, b);
  }

  /** The carry out of {@code sum = a + b}, without a branch. */
  static long carry(long a, long b, long sum) {
    return ((a & b) | ((a | b) & ~sum)) >>> 63;
  }

  /**
   * All the carries out of a sum of words, given that sum and the sum of their upper halves. Java
   * has no add with carry, and this costs less than {@link #carry} for each term.
   */
  static long carries(long sum, long sumOfUpperHalves) {
    return (sumOfUpperHalves + (~sum >>> 32)) >>> 32;
  }

  static long finalise(long h) {
    h = (h ^ (h >>> 32)) * FINALISE_MULTIPLIER;
    h = (h ^ (h >>> 32)) * FINALISE_MULTIPLIER;
    return h ^ (h >>> 32);
  }

  /** The output function of SplitMix64. */
  public static long mix(long z) {
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  private static long bySignedProduct(long a, long b) {
    return Math.multiplyHigh(a, b) + ((a >> 63) & b) + ((b >> 63) & a);
  }

  private static long byIntrinsic(long a, long b) {
    try {
      return (long) UNSIGNED_MULTIPLY_HIGH.invokeExact(a, b);
    } catch (Throwable cause) {
      throw new LinkageError("Math.unsignedMultiplyHigh failed", cause);
    }
  }

  private static MethodHandle findUnsignedMultiplyHigh() {
    MethodType type = MethodType.methodType(long.class, long.class, long.class);
    try {
      return MethodHandles.publicLookup().findStatic(Math.class, "unsignedMultiplyHigh", type);
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }
}
