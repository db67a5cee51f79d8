package widehash;

import widehash.internal.KeyMaterial;
import widehash.internal.Parts;

/** The 64-bit hash of input in parts, from {@link Key#stream64}. */
public final class Stream64 extends HashStream {
  Stream64(KeyMaterial key) {
    super(new Parts(key.low));
  }

  /** Returns the hash of the input so far. More may follow. */
  public long hash() {
    return parts.hash(0);
  }
}
