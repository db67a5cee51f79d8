package widehash.internal;

import static widehash.internal.Words.carries;
import static widehash.internal.Words.finalise;
import static widehash.internal.Words.multiplyHigh;
import static widehash.internal.Words.read32;
import static widehash.internal.Words.read64;

import java.util.Arrays;

/** Half of a key, and the hash of format 1 under it. */
public final class Subkey {
  static final int WORDS = 244;
  static final int LONG_INPUT = 256;

  static final int OFFSET_KEY = 147;
  static final int PAIR_KEY = 179;
  static final int BLOCK_KEY = 209;
  static final int POINT = 241;
  static final int LENGTH_KEY = 243;
  private static final int CLOSE_KEY = 144;

  /** A chain, since following it costs less than an array's range checks. */
  private static final class PairKey {
    final long low;
    final long high;
    final PairKey next;

    PairKey(long[] words, int at) {
      low = words[at];
      high = words[at + 1];
      next = at + 2 < BLOCK_KEY ? new PairKey(words, at + 2) : null;
    }
  }

  final long[] words;
  final BlockKernel kernel;
  private final PairKey firstPairKey;
  private final long closeKey0;
  private final long closeKey1;
  private final long closeKey2;

  Subkey(long[] key, int from) {
    words = Arrays.copyOfRange(key, from, from + WORDS);
    kernel = new BlockKernel(words);
    firstPairKey = new PairKey(words, PAIR_KEY);
    closeKey0 = words[CLOSE_KEY];
    closeKey1 = words[CLOSE_KEY + 1];
    closeKey2 = words[CLOSE_KEY + 2];
  }

  /** The caller has checked the range. */
  public long hash(byte[] input, int start, int length) {
    return finalise(closeOf(input, start, length));
  }

  /** The hash of two words, as 16 little-endian bytes. */
  public long hash(long first, long second) {
    return finalise(close(first, second, 16));
  }

  /** The hash of the first two or more words, each as 8 little-endian bytes. */
  public long hash(long[] input, int count) {
    if (count >= LONG_INPUT / 8) {
      return hash(Words.toBytes(input, count), 0, 8 * count);
    }
    long low = input[count - 2];
    long high = input[count - 1];
    long upperHalves = low >>> 32;
    int at = 0;
    for (PairKey key = firstPairKey; at < count - 2; key = key.next, at += 2) {
      long a = input[at] + key.low;
      long b = input[at + 1] + key.high;
      low += a * b;
      upperHalves += (a * b) >>> 32;
      high += multiplyHigh(a, b);
    }
    return finalise(close(low, high + carries(low, upperHalves), 8 * count));
  }

  /**
   * The word whose {@code finalise} is the hash. It is one method, of over 325 bytes, so that
   * HotSpot does not inline it: a few copies would use up all the inlining of a row's hash.
   */
  long closeOf(byte[] input, int start, int length) {
    long low = 0;
    long high = 0;
    int end = start + length;
    if (length >= LONG_INPUT) {
      return LongInput.closeOf(this, input, start, length);
    } else if (length > 16) {
      low = read64(input, end - 16);
      high = read64(input, end - 8);
      long upperHalves = low >>> 32;
      PairKey key = firstPairKey;
      int at = start;
      int lastPair = end - 16;
      do {
        long a = read64(input, at) + key.low;
        long b = read64(input, at + 8) + key.high;
        long productLow = a * b;
        long productHigh = multiplyHigh(a, b);
        low += productLow;
        upperHalves += productLow >>> 32;
        high += productHigh;
        key = key.next;
        at += 16;
      } while (at < lastPair);
      long carried = carries(low, upperHalves);
      high += carried;
    } else if (length >= 4) {
      // Four reads of 4 bytes serve every length, since a branch at 8 is hard to predict.
      int isWide = -((length + 8) >>> 4);
      long first = read32(input, start);
      long second = read32(input, start + (4 & isWide));
      long third = read32(input, start + ((length - 8) & isWide));
      long fourth = read32(input, end - 4);
      low = (first | second << 32) & isWide;
      high = third | fourth << 32;
    } else if (length > 0) {
      int first = Byte.toUnsignedInt(input[start]);
      int middle = Byte.toUnsignedInt(input[start + length / 2]);
      int last = Byte.toUnsignedInt(input[end - 1]);
      high = first | middle << 8 | last << 16;
    }
    return close(low, high, length);
  }

  /** Only the length's low five bits count. */
  long close(long low, long high, int length) {
    high += words[OFFSET_KEY + (length & 31)];
    return multiplyHigh(low + closeKey0, high) + (low + closeKey1) * (high + closeKey2);
  }
}
