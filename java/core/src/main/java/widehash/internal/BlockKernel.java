package widehash.internal;

import static widehash.internal.Words.LOW_HALF;
import static widehash.internal.Words.read64;

/**
 * {@code block_sums}, with the row keys laid out for it. Both sums are linear in the products, so a
 * block is read in eight strips, each of one word from each half of every row. A strip's parity
 * then needs two registers, where a row's would need sixteen.
 *
 * <p>The shape of {@link #addBlock} decides how often the JIT spills: measure after any change.
 */
final class BlockKernel {
  static final int ROW = 128;
  static final int ROWS = 8;
  static final int BLOCK = ROWS * ROW;

  private static final int BACK = ROW / 2;

  /**
   * The strips form a chain, since the JIT compiles a counted loop over them half as slow again.
   */
  private static final class Strip {
    /**
     * For each row and then the parity: the low and the high half of the front word's key, and of
     * the back word's. The halves stay in place, so the high one meets no carry from the low.
     */
    final long[] keys = new long[4 * (ROWS + 1)];

    final Strip next;

    Strip(long[] subkey, int index) {
      for (int i = 0; i < keys.length; i += 2) {
        long word = subkey[4 * i + index];
        keys[i] = word & LOW_HALF;
        keys[i + 1] = word & ~LOW_HALF;
      }
      next = index + 1 < BACK / 8 ? new Strip(subkey, index + 1) : null;
    }
  }

  private final Strip first;

  BlockKernel(long[] subkey) {
    first = new Strip(subkey, 0);
  }

  /** Adds {@code nh64} of a full block's sums, under the key pair {@code s1, s2}, to the sum. */
  @SuppressWarnings("AssignmentExpression") // Three lines a row, where plain statements take six.
  void addBlock(byte[] input, int at, long s1, long s2, Sum sum) {
    for (Strip strip = first; strip != null; strip = strip.next, at += 8) {
      long[] keys = strip.keys;
      // Reading the furthest places first lets the JIT drop the range checks of those between.
      long unusedKey = keys[4 * ROWS + 3];
      long unusedWord = read64(input, at + BLOCK - BACK);

      long front = read64(input, at);
      long back = read64(input, at + BACK);
      long frontParity = front;
      long backParity = back;
      long running = nh32(front, back, keys, 0);
      s2 += running;
      frontParity ^= front = read64(input, at + 1 * ROW);
      backParity ^= back = read64(input, at + 1 * ROW + BACK);
      s2 += running += nh32(front, back, keys, 1);
      frontParity ^= front = read64(input, at + 2 * ROW);
      backParity ^= back = read64(input, at + 2 * ROW + BACK);
      s2 += running += nh32(front, back, keys, 2);
      frontParity ^= front = read64(input, at + 3 * ROW);
      backParity ^= back = read64(input, at + 3 * ROW + BACK);
      s2 += running += nh32(front, back, keys, 3);
      frontParity ^= front = read64(input, at + 4 * ROW);
      backParity ^= back = read64(input, at + 4 * ROW + BACK);
      s2 += running += nh32(front, back, keys, 4);
      frontParity ^= front = read64(input, at + 5 * ROW);
      backParity ^= back = read64(input, at + 5 * ROW + BACK);
      s2 += running += nh32(front, back, keys, 5);
      frontParity ^= front = read64(input, at + 6 * ROW);
      backParity ^= back = read64(input, at + 6 * ROW + BACK);
      s2 += running += nh32(front, back, keys, 6);
      frontParity ^= front = read64(input, at + 7 * ROW);
      backParity ^= back = read64(input, at + 7 * ROW + BACK);
      s2 += running += nh32(front, back, keys, 7);
      s1 += running;
      s2 += nh32(frontParity, backParity, keys, ROWS);
    }
    sum.addProduct(s1, s2);
  }

  /** The same, for a last block of fewer rows. */
  void addShortBlock(byte[] input, int at, int rows, long s1, long s2, Sum sum) {
    for (Strip strip = first; strip != null; strip = strip.next, at += 8) {
      long frontParity = 0;
      long backParity = 0;
      long running = 0;
      for (int row = 0; row < rows; row++) {
        long front = read64(input, at + row * ROW);
        long back = read64(input, at + row * ROW + BACK);
        frontParity ^= front;
        backParity ^= back;
        s2 += running += nh32(front, back, strip.keys, row);
      }
      s1 += running;
      s2 += nh32(frontParity, backParity, strip.keys, ROWS);
    }
    sum.addProduct(s1, s2);
  }

  private static long nh32(long front, long back, long[] keys, int row) {
    return ((front + keys[4 * row]) & LOW_HALF) * ((back + keys[4 * row + 2]) & LOW_HALF)
        + ((front + keys[4 * row + 1]) >>> 32) * ((back + keys[4 * row + 3]) >>> 32);
  }
}
