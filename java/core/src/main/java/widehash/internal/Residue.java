package widehash.internal;

import static widehash.internal.Words.carry;
import static widehash.internal.Words.multiplyHigh;

/** A number mod 2^127 − 1, always fully reduced. */
record Residue(long low, long high) {
  static final Residue ZERO = new Residue(0, 0);

  /** The low 126 bits of a pair. */
  static Residue of126Bits(long low, long high) {
    return new Residue(low, high & (-1L >>> 2));
  }

  Residue plus(Residue other) {
    long sum = low + other.low;
    return reduce(sum, high + other.high + carry(low, other.low, sum));
  }

  Residue minus(Residue other) {
    return plus(new Residue(~other.low, other.high ^ Long.MAX_VALUE));
  }

  Residue times(Residue other) {
    long word0 = low * other.low;
    long inner = multiplyHigh(low, other.low);
    // Both high words are under 2^63, so the two cross products sum to under 2^128.
    long left = low * other.high;
    long right = high * other.low;
    long cross = left + right;
    long crossHigh =
        multiplyHigh(low, other.high) + multiplyHigh(high, other.low) + carry(left, right, cross);
    long word1 = inner + cross;
    crossHigh += carry(inner, cross, word1);
    long outer = high * other.high;
    long word2 = outer + crossHigh;
    long word3 = Math.multiplyHigh(high, other.high) + carry(outer, crossHigh, word2);

    // 2^127 is 1, so the bits from there up are added to those below.
    long topLow = (word2 << 1) | (word1 >>> 63);
    long topHigh = (word3 << 1) | (word2 >>> 63);
    long sum = word0 + topLow;
    return reduce(sum, (word1 & Long.MAX_VALUE) + topHigh + carry(word0, topLow, sum));
  }

  /** Of a pair under 2^128 − 2. It is at least the modulus just if adding 1 sets its top bit. */
  private static Residue reduce(long low, long high) {
    long over = (high + carry(low, 1, low + 1)) >>> 63;
    long sum = low + over;
    return new Residue(sum, (high + carry(low, over, sum)) & Long.MAX_VALUE);
  }
}
