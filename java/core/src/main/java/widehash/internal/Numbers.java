package widehash.internal;

import java.math.BigInteger;

/** The class and the word of a float, and of a decimal that fits a word. */
final class Numbers {
  static final int MAX_PLACES = 18;
  static final int UNSIGNED = 19;
  static final int BINARY64 = 20;

  private static final long[] FIVES = new long[MAX_PLACES + 1];
  private static final long[] MAX_OVER_FIVES = new long[MAX_PLACES + 1];
  private static final long[] INVERSE_FIVES = new long[MAX_PLACES + 1];
  private static final long INVERSE_OF_5 = 0xcccccccccccccccdL;
  private static final long WORDS_OVER_10 = Long.divideUnsigned(-1, 10);

  static {
    for (int places = 0; places <= MAX_PLACES; places++) {
      BigInteger power = BigInteger.valueOf(5).pow(places);
      FIVES[places] = power.longValue();
      MAX_OVER_FIVES[places] = Long.MAX_VALUE / FIVES[places];
      INVERSE_FIVES[places] = power.modInverse(BigInteger.ONE.shiftLeft(64)).longValue();
    }
  }

  private Numbers() {}

  static int classOf(double value) {
    if (value == 0) {
      return 0;
    }
    long significand = significand(value);
    int zeros = Long.numberOfTrailingZeros(significand);
    // An odd number over 2^n has n decimal places.
    int places = 52 - Math.getExponent(value) - zeros;
    if (places > 0) {
      return places <= MAX_PLACES && significand >>> zeros <= MAX_OVER_FIVES[places]
          ? places
          : BINARY64;
    }
    if (value >= -0x1p63 && value < 0x1p63) {
      return 0;
    }
    return value > 0 && value < 0x1p64 ? UNSIGNED : BINARY64;
  }

  static long wordOf(double value, int itsClass) {
    return switch (itsClass) {
      case BINARY64 -> Double.doubleToLongBits(value);
      case UNSIGNED -> significand(value) << 11;
      default -> ((long) (value * (double) (1L << itsClass))) * FIVES[itsClass];
    };
  }

  /** How many of a decimal's places, which are 0 to 18, are trailing zeros. */
  static int trailingZeros(long unscaled, int scale) {
    long size = Math.abs(unscaled);
    // In prices zeros come at random, so the first two are counted without a branch.
    int zeros =
        Math.min(
            scale,
            isMultiple(size, 1, INVERSE_OF_5, WORDS_OVER_10)
                + isMultiple(size, 2, INVERSE_OF_5 * INVERSE_OF_5, WORDS_OVER_10 / 10));
    if (scale > 2 && zeros == 2) {
      while (zeros < scale && size % (FIVES[zeros + 1] << (zeros + 1)) == 0) {
        zeros++;
      }
    }
    return zeros;
  }

  /** 1 if 10^places divides the unsigned word, and 0 if not. */
  private static int isMultiple(long size, int places, long inverseOfFives, long mostQuotient) {
    // This is the quotient if that is whole, and too large for one otherwise.
    long quotient = Long.rotateRight(size * inverseOfFives, places);
    return (int) (((quotient - mostQuotient - 1) & ~quotient) >>> 63);
  }

  static long withoutZeros(long unscaled, int zeros) {
    return (unscaled >> zeros) * INVERSE_FIVES[zeros];
  }

  private static long significand(double value) {
    return (Double.doubleToRawLongBits(value) & (-1L >>> 12)) | 1L << 52;
  }
}
