package widehash;

import widehash.internal.KeyMaterial;
import widehash.internal.Parts;

/** The 128-bit hash of input in parts, from {@link Key#stream128}. */
public final class Stream128 extends HashStream {
  Stream128(KeyMaterial key) {
    super(new Parts(key.low, key.high));
  }

  /** Returns the hash of the input so far. More may follow. */
  public Hash128 hash() {
    return new Hash128(parts.hash(1), parts.hash(0));
  }
}
