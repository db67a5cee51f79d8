package widehash.internal;

import static widehash.internal.Words.LOW_HALF;
import static widehash.internal.Words.finalise;
import static widehash.internal.Words.mix;

import java.io.Serializable;
import java.security.SecureRandom;

/** A key's two subkeys, and the values that need both. Java serialises it as its saved form. */
public final class KeyMaterial implements Serializable {
  static final int WORDS = 2 * Subkey.WORDS;

  private static final long serialVersionUID = 1;

  public final transient Subkey low;
  public final transient Subkey high;

  KeyMaterial(long[] words) {
    low = new Subkey(words, 0);
    high = new Subkey(words, Subkey.WORDS);
  }

  public static KeyMaterial fromSeed(long seed) {
    long[] words = new long[WORDS];
    for (int i = 0; i < WORDS; i++) {
      words[i] = mix(mix(seed) + (i + 1) * Words.GOLDEN_GAMMA);
    }
    return new KeyMaterial(words);
  }

  public static KeyMaterial random() {
    byte[] bytes = new byte[8 * WORDS];
    new SecureRandom().nextBytes(bytes);
    return read(bytes, 0);
  }

  static KeyMaterial read(byte[] bytes, int start) {
    long[] words = new long[WORDS];
    for (int i = 0; i < WORDS; i++) {
      words[i] = Words.read64(bytes, start + 8 * i);
    }
    return new KeyMaterial(words);
  }

  long word(int index) {
    return (index < Subkey.WORDS ? low : high).words[index % Subkey.WORDS];
  }

  /** {@code row_hash}, from the hashes of one or more cells. */
  public long rowHash(long[] cellHashes) {
    return cellHashes.length == 1 ? cellHashes[0] : high.hash(cellHashes, cellHashes.length);
  }

  public long bucketOf(long hash, long count) {
    checkCount(count);
    long[] words = high.words;
    int key = Subkey.OFFSET_KEY;
    long g = hash * (finalise(count) | 1);
    long u = (((g & LOW_HALF) + words[key + 1]) * ((g >>> 32) + words[key + 2]) + words[key + 3]);
    return ((u >>> 32) * count) >>> 32;
  }

  public static void checkCount(long count) {
    if (count < 1 || count > LOW_HALF) {
      throw new IllegalArgumentException("count must be from 1 to 2^32 - 1, not " + count);
    }
  }

  /** Takes the same time wherever two keys differ. */
  @Override
  public boolean equals(Object other) {
    if (!(other instanceof KeyMaterial that)) {
      return false;
    }
    long difference = 0;
    for (int i = 0; i < WORDS; i++) {
      difference |= word(i) ^ that.word(i);
    }
    return difference == 0;
  }

  /** A constant, since hash codes get printed, and any bits of a key would tell of its seed. */
  @Override
  public int hashCode() {
    return WORDS;
  }

  private Object writeReplace() {
    return new Serialised(SavedKey.save(this));
  }

  private static final class Serialised implements Serializable {
    private static final long serialVersionUID = 1;
    private final byte[] saved;

    Serialised(byte[] saved) {
      this.saved = saved;
    }

    private Object readResolve() {
      return SavedKey.load(saved);
    }
  }
}
