package widehash.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/** Writes {@code encode} of one value, and gives its cell hash or its fingerprint. */
public final class Encoder {
  public static final int MAX_DEPTH = 128;

  public static final int LIST = 37;
  public static final int STRUCT = 38;
  public static final int MAP = 39;
  public static final int SET = 42;
  public static final int TABLE = 43;

  private static final int NULL = 32;
  private static final int STRING = 33;
  private static final int WIDE_NUMBER = 34;
  private static final int WIDE_CLOCK = 35;
  private static final int INTERVAL = 36;
  private static final int END = 40;
  private static final int MARK = 41;
  private static final int LONG_NUMBER = 44;

  private static final int TAGGED_WORD = 9;
  private static final int MAX_ARRAY = Integer.MAX_VALUE - 8;
  private static final int TEXT_SLICE = 1024;
  private static final int[] NO_ENTRIES = {};

  private final boolean forFingerprint;
  private byte[] bytes;
  private int length;

  /** Where each entry starts, for all the maps and sets that are open. */
  private int[] entryStarts = NO_ENTRIES;

  private int entries;

  private Encoder(boolean forFingerprint, int capacity) {
    this.forFingerprint = forFingerprint;
    bytes = new byte[capacity];
  }

  public static Encoder forCell() {
    return new Encoder(false, 64);
  }

  public static Encoder forFingerprint(int capacity) {
    return new Encoder(true, capacity);
  }

  public boolean isForFingerprint() {
    return forFingerprint;
  }

  public long cellHash(Subkey low) {
    int tag = bytes[0];
    if (tag < Cells.WIDE) {
      return Cells.ofWord(low, tag, Words.read64(bytes, 1));
    }
    return switch (tag) {
      case NULL -> Cells.NULL_HASH;
      case STRING -> low.hash(bytes, TAGGED_WORD, length - TAGGED_WORD);
      default -> Cells.ofWord(low, Cells.WIDE, low.closeOf(bytes, 0, length));
    };
  }

  /** One word of the fingerprint: the low one under the low subkey, and so on. */
  public long fingerprint(Subkey subkey) {
    reserve(1);
    bytes[length] = 0;
    return subkey.hash(bytes, 0, length + (length & 1));
  }

  public void putNull() {
    putTag(NULL);
  }

  /** Comes before a null, or before another of these. */
  public void putMark() {
    putTag(MARK);
  }

  public void putWord(int itsClass, long word) {
    reserve(TAGGED_WORD);
    bytes[length] = (byte) itsClass;
    Words.write64(bytes, length + 1, word);
    length += TAGGED_WORD;
  }

  public void putBoolean(boolean value) {
    putWord(Cells.BOOLEAN, value ? 1 : 0);
  }

  public void putDouble(double value) {
    int itsClass = Numbers.classOf(value);
    putWord(itsClass, Numbers.wordOf(value, itsClass));
  }

  /** The scale is from 0 to {@link Cells#WORD_DIGITS}. */
  public void putDecimal(long unscaled, int scale) {
    int zeros = Numbers.trailingZeros(unscaled, scale);
    putWord(scale - zeros, Numbers.withoutZeros(unscaled, zeros));
  }

  public void putDecimal(BigDecimal value) {
    int scale = value.scale();
    BigInteger unscaled = value.unscaledValue();
    if (scale >= 0 && scale <= Numbers.MAX_PLACES && unscaled.bitLength() < 64) {
      putDecimal(unscaled.longValue(), scale);
    } else if (value.signum() == 0) {
      putWord(Cells.INTEGER, 0);
    } else {
      // The scale is kept apart, since stripping zeros could overflow it.
      BigDecimal stripped = new BigDecimal(unscaled).stripTrailingZeros();
      putNumber(stripped.unscaledValue(), -(long) scale - stripped.scale());
    }
  }

  /** An instant, a time or a duration of {@code count * unit + extra} nanoseconds. */
  public void putClock(int itsClass, long count, long unit, long extra) {
    long product = count * unit;
    long low = product + extra;
    long high = Math.multiplyHigh(count, unit) + (extra >> 63) + Words.carry(product, extra, low);
    if (high == low >> 63) {
      putWord(itsClass, low);
    } else {
      putTag(WIDE_CLOCK);
      putWord(itsClass, low);
      putLittleEndian(high, 8);
    }
  }

  public void putInterval(int months, int days, long nanoseconds) {
    putWord(INTERVAL, (months & Words.LOW_HALF) | (long) days << 32);
    putLittleEndian(nanoseconds, 8);
  }

  public void putString(byte[] input, int start, int count) {
    putWord(STRING, count);
    putBytes(input, start, count);
  }

  public void putString(byte[] input) {
    putString(input, 0, input.length);
  }

  public void putText(CharSequence text) {
    putWord(STRING, 0);
    int start = length;
    for (int from = 0, to; from < text.length(); from = to) {
      to = Utf8.endOfSlice(text, from, TEXT_SLICE);
      reserve(Utf8.MAX_BYTES_PER_CHAR * (to - from));
      length = Utf8.encode(text, from, to, bytes, length);
    }
    Words.write64(bytes, start - 8, length - start);
  }

  /** Starts a list, a struct, a map, a set or a table. Pass the result to {@link #close}. */
  public int open(int tag) {
    putTag(tag);
    return entries;
  }

  /** Comes before each entry of a map and each member of a set. */
  public void startEntry() {
    if (entries == entryStarts.length) {
      entryStarts = Arrays.copyOf(entryStarts, 2 * entries + 8);
    }
    entryStarts[entries++] = length;
  }

  /** Sorts the entries that were started since {@link #open}, and ends the value. */
  public void close(int opened) {
    if (entries - opened > 1) {
      sortEntriesFrom(opened);
    }
    entries = opened;
    putTag(END);
  }

  private void sortEntriesFrom(int first) {
    byte[][] sorted = new byte[entries - first][];
    for (int i = entries - 1; i >= first; i--) {
      sorted[i - first] = Arrays.copyOfRange(bytes, entryStarts[i], length);
      length = entryStarts[i];
    }
    Arrays.sort(sorted, Arrays::compareUnsigned);
    for (byte[] entry : sorted) {
      putBytes(entry, 0, entry.length);
    }
  }

  /** The number {@code m * 10^e}, where 10 does not divide {@code m}. */
  private void putNumber(BigInteger m, long e) {
    if (putIfInClass(m, e)) {
      return;
    }
    boolean fits = m.bitLength() < 256;
    if (!forFingerprint && !(fits && e >= -127 && e <= 204)) {
      throw new IllegalArgumentException(
          "a number with so many digits, or so far from 1, has a fingerprint but no row hash");
    }
    if (fits && e == (short) e) {
      putTag(WIDE_NUMBER);
      for (int bit = 0; bit < 256; bit += 64) {
        putLittleEndian(m.shiftRight(bit).longValue(), 8);
      }
      putLittleEndian(e, 2);
    } else {
      byte[] digits = m.toString().getBytes(US_ASCII);
      putWord(LONG_NUMBER, e);
      putLittleEndian(digits.length, 8);
      putBytes(digits, 0, digits.length);
    }
  }

  private boolean putIfInClass(BigInteger m, long e) {
    if (e >= -Numbers.MAX_PLACES && e <= Numbers.MAX_PLACES + 1) {
      BigInteger whole = e > 0 ? m.multiply(BigInteger.TEN.pow((int) e)) : m;
      if (whole.bitLength() < 64) {
        putWord((int) Math.max(0, -e), whole.longValue());
        return true;
      }
      if (e >= 0 && whole.signum() > 0 && whole.bitLength() == 64) {
        putWord(Numbers.UNSIGNED, whole.longValue());
        return true;
      }
    }
    // A binary64 has at most 1,074 places, and 5^23 is too long for its significand. If it has
    // places, the last digit is 5, and so odd.
    if (e < -1074 || e > 22 || (e < 0 && !m.testBit(0))) {
      return false;
    }
    BigInteger fives = BigInteger.valueOf(5).pow((int) Math.abs(e));
    if (e < 0 && m.remainder(fives).signum() != 0) {
      return false;
    }
    BigInteger binary = e < 0 ? m.divide(fives) : m.multiply(fives);
    double value = Math.scalb(binary.doubleValue(), (int) e);
    if (binary.abs().bitLength() - binary.getLowestSetBit() > 53 || Double.isInfinite(value)) {
      return false;
    }
    putWord(Numbers.BINARY64, Double.doubleToLongBits(value));
    return true;
  }

  private void putTag(int tag) {
    reserve(1);
    bytes[length++] = (byte) tag;
  }

  private void putLittleEndian(long word, int count) {
    reserve(8);
    Words.write64(bytes, length, word);
    length += count;
  }

  private void putBytes(byte[] input, int start, int count) {
    reserve(count);
    System.arraycopy(input, start, bytes, length, count);
    length += count;
  }

  private void reserve(int count) {
    if (count > bytes.length - length) {
      grow((long) length + count);
    }
  }

  private void grow(long needed) {
    if (needed > MAX_ARRAY) {
      throw new IllegalArgumentException("the value is too large: its encoding is over 2 GiB");
    }
    bytes = Arrays.copyOf(bytes, (int) Math.min(2 * needed, MAX_ARRAY));
  }
}
