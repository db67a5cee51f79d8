package widehash.spark.internal;

import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import widehash.internal.Cells;
import widehash.internal.Encoder;
import widehash.internal.Subkey;

/** Hashes and encodes Spark's strings and decimals, in place where it can. */
final class Leaves {
  private Leaves() {}

  static long hash(Subkey low, UTF8String text) {
    return text.getBaseObject() instanceof byte[] bytes
        ? low.hash(bytes, start(text), text.numBytes())
        : hash(low, text.getBytes());
  }

  static long hash(Subkey low, byte[] bytes) {
    return low.hash(bytes, 0, bytes.length);
  }

  static void put(Encoder out, UTF8String text) {
    if (text.getBaseObject() instanceof byte[] bytes) {
      out.putString(bytes, start(text), text.numBytes());
    } else {
      out.putString(text.getBytes());
    }
  }

  static long hash(Subkey low, Decimal number) {
    if (fitsWord(number)) {
      return Cells.ofDecimal(low, number.toUnscaledLong(), number.scale());
    }
    Encoder out = Encoder.forCell();
    put(out, number);
    return out.cellHash(low);
  }

  static void put(Encoder out, Decimal number) {
    if (fitsWord(number)) {
      out.putDecimal(number.toUnscaledLong(), number.scale());
    } else {
      out.putDecimal(number.toJavaBigDecimal());
    }
  }

  private static boolean fitsWord(Decimal number) {
    int scale = number.scale();
    return number.precision() <= Cells.WORD_DIGITS && scale >= 0 && scale <= Cells.WORD_DIGITS;
  }

  private static int start(UTF8String text) {
    return (int) (text.getBaseOffset() - Platform.BYTE_ARRAY_OFFSET);
  }
}
