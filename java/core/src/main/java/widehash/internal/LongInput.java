package widehash.internal;

import static widehash.internal.BlockKernel.BLOCK;
import static widehash.internal.BlockKernel.ROW;
import static widehash.internal.BlockKernel.ROWS;
import static widehash.internal.Subkey.BLOCK_KEY;
import static widehash.internal.Subkey.PAIR_KEY;
import static widehash.internal.Subkey.POINT;
import static widehash.internal.Words.read64;

/** Input of 256 bytes and more: the polynomial over full chunks, and then the rest. */
final class LongInput {
  static final int CHUNK = 16 * BLOCK;

  private LongInput() {}

  static long closeOf(Subkey subkey, byte[] input, int start, int length) {
    Residue polynomial = Residue.ZERO;
    int end = start + length;
    for (; end - start >= CHUNK; start += CHUNK) {
      polynomial = takeChunk(subkey, polynomial, input, start);
    }
    return closeOfRest(subkey, polynomial, input, end, length);
  }

  static Residue takeChunk(Subkey subkey, Residue polynomial, byte[] input, int start) {
    Sum sum = new Sum(0, 0);
    addRows(subkey, input, start, CHUNK / ROW, sum);
    Residue point = Residue.of126Bits(subkey.words[POINT], subkey.words[POINT + 1]);
    return polynomial.plus(Residue.of126Bits(sum.low, sum.high)).times(point);
  }

  /**
   * Before {@code end} lie the bytes that follow the last full chunk, and the 15 bytes before
   * those, which the tail may overlap.
   */
  static long closeOfRest(Subkey subkey, Residue polynomial, byte[] input, int end, long length) {
    long[] words = subkey.words;
    int rest = (int) (length & (CHUNK - 1));
    Sum total = new Sum(polynomial.low(), polynomial.high());
    addRows(subkey, input, end - rest, rest / ROW, total);
    for (int i = 0; 16 * i < rest % ROW; i++) {
      int at = end - 16 * (i + 1);
      total.addProduct(
          read64(input, at) + words[PAIR_KEY + 2 * i],
          read64(input, at + 8) + words[PAIR_KEY + 2 * i + 1]);
    }
    total.addProduct(length, words[Subkey.LENGTH_KEY]);
    return subkey.close(total.low, total.high, rest);
  }

  private static void addRows(Subkey subkey, byte[] input, int start, int rows, Sum sum) {
    long[] words = subkey.words;
    int key = BLOCK_KEY;
    for (; rows >= ROWS; rows -= ROWS, start += BLOCK, key += 2) {
      subkey.kernel.addBlock(input, start, words[key], words[key + 1], sum);
    }
    if (rows > 0) {
      subkey.kernel.addShortBlock(input, start, rows, words[key], words[key + 1], sum);
    }
  }
}
