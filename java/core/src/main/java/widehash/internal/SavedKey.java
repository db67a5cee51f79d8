package widehash.internal;

import java.util.Arrays;

/** A key's saved form, which {@code docs/spec/saved.md} defines. */
public final class SavedKey {
  private static final int HEADER = 8;
  private static final int CHECKSUM_AT = HEADER + 8 * KeyMaterial.WORDS;
  public static final int LENGTH = CHECKSUM_AT + 8;

  private static final byte VERSION = 1;
  private static final byte KIND = 1;
  private static final byte[] START = {
    'w', 'i', 'd', 'e', VERSION, KIND, (byte) LENGTH, (byte) (LENGTH >> 8)
  };
  private static final Subkey DEFAULT = KeyMaterial.fromSeed(0).low;

  private SavedKey() {}

  public static byte[] save(KeyMaterial key) {
    byte[] saved = Arrays.copyOf(START, LENGTH);
    for (int i = 0; i < KeyMaterial.WORDS; i++) {
      Words.write64(saved, HEADER + 8 * i, key.word(i));
    }
    Words.write64(saved, CHECKSUM_AT, DEFAULT.hash(saved, 0, CHECKSUM_AT));
    return saved;
  }

  public static KeyMaterial load(byte[] saved) {
    if (saved.length < HEADER || !Arrays.equals(saved, 0, 4, START, 0, 4)) {
      throw new IllegalArgumentException("not a key that widehash saved");
    }
    if (saved[4] != VERSION) {
      throw new IllegalArgumentException(
          "saved in format version " + (saved[4] & 0xff) + ", which this release does not know");
    }
    if (saved[5] != KIND) {
      throw new IllegalArgumentException("saved by widehash, but not a key");
    }
    if (saved.length != LENGTH) {
      throw new IllegalArgumentException(
          "a saved key is " + LENGTH + " bytes long, but this is " + saved.length);
    }
    if (!Arrays.equals(saved, 0, HEADER, START, 0, HEADER)
        || Words.read64(saved, CHECKSUM_AT) != DEFAULT.hash(saved, 0, CHECKSUM_AT)) {
      throw new IllegalArgumentException("the saved key is damaged");
    }
    return KeyMaterial.read(saved, HEADER);
  }
}
