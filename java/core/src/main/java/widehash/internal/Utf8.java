package widehash.internal;

/** UTF-8 that allocates nothing, and refuses the lone surrogates that the JDK turns into "?". */
public final class Utf8 {
  /** A pair of surrogates makes four bytes, and any other char at most three. */
  public static final int MAX_BYTES_PER_CHAR = 3;

  private Utf8() {}

  /** Writes chars {@code from..to} at {@code at}, where there is room, and returns their end. */
  public static int encode(CharSequence text, int from, int to, byte[] out, int at) {
    int shift = at - from;
    for (int i = from; i < to; i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        return encodeBeyondAscii(text, i, to, out, i + shift);
      }
      out[i + shift] = (byte) c;
    }
    return to + shift;
  }

  /** The end of a slice of at most {@code chars} chars, two or more, that splits no pair. */
  public static int endOfSlice(CharSequence text, int from, int chars) {
    if (text.length() - from <= chars) {
      return text.length();
    }
    int end = from + chars;
    return Character.isHighSurrogate(text.charAt(end - 1)) ? end - 1 : end;
  }

  /** Throws what {@link #encode} would. */
  public static void check(CharSequence text) {
    int length = text.length();
    for (int i = 0; i < length; i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        pairAt(text, i++, length);
      }
    }
  }

  private static int encodeBeyondAscii(CharSequence text, int from, int to, byte[] out, int at) {
    for (int i = from; i < to; i++) {
      char c = text.charAt(i);
      if (c < 0x80) {
        out[at++] = (byte) c;
      } else if (c < 0x800) {
        out[at++] = (byte) (0xc0 | c >> 6);
        out[at++] = continuation(c);
      } else if (!Character.isSurrogate(c)) {
        out[at++] = (byte) (0xe0 | c >> 12);
        out[at++] = continuation(c >> 6);
        out[at++] = continuation(c);
      } else {
        int point = pairAt(text, i++, to);
        out[at++] = (byte) (0xf0 | point >> 18);
        out[at++] = continuation(point >> 12);
        out[at++] = continuation(point >> 6);
        out[at++] = continuation(point);
      }
    }
    return at;
  }

  private static byte continuation(int bits) {
    return (byte) (0x80 | (bits & 0x3f));
  }

  private static int pairAt(CharSequence text, int index, int end) {
    char first = text.charAt(index);
    if (index + 1 == end || !Character.isSurrogatePair(first, text.charAt(index + 1))) {
      throw new IllegalArgumentException(
          "the text has a lone surrogate at index " + index + ", so it has no UTF-8");
    }
    return Character.toCodePoint(first, text.charAt(index + 1));
  }
}
