package widehash.internal;

/** {@code cell_hash} of the values that need no {@link Encoder}. Each takes the low subkey. */
public final class Cells {
  public static final long NULL_HASH = Words.GOLDEN_GAMMA;

  public static final int INTEGER = 0;
  public static final int BOOLEAN = 21;
  public static final int DATE = 22;
  public static final int INSTANT = 23;
  public static final int TIME = 24;
  public static final int DURATION = 25;

  /** Not a class, but the index of the word that is added to a wide value's close. */
  static final int WIDE = 26;

  /** The most decimal places of a class, and the most digits that always fit a word. */
  public static final int WORD_DIGITS = Numbers.MAX_PLACES;

  public static final long MILLISECONDS_PER_DAY = 86_400_000;

  private Cells() {}

  public static long ofWord(Subkey low, int itsClass, long word) {
    return ofWord(classKey(low, itsClass), word);
  }

  /** For a column, whose class can be looked up once. */
  public static long ofWord(long classKey, long word) {
    return Words.finalise(word + classKey);
  }

  public static long classKey(Subkey low, int itsClass) {
    return low.words[itsClass];
  }

  public static long ofDouble(Subkey low, double value) {
    int itsClass = Numbers.classOf(value);
    return ofWord(low, itsClass, Numbers.wordOf(value, itsClass));
  }

  /** The scale is from 0 to {@link #WORD_DIGITS}. */
  public static long ofDecimal(Subkey low, long unscaled, int scale) {
    int zeros = Numbers.trailingZeros(unscaled, scale);
    return ofWord(low, scale - zeros, Numbers.withoutZeros(unscaled, zeros));
  }
}
