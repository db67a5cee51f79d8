package widehash.internal;

import static widehash.internal.LongInput.CHUNK;

import java.util.Arrays;

/** The state of input that comes in parts, under one subkey or both. */
public final class Parts {
  /** The tail may reach this far back into the last full chunk. */
  private static final int OVERLAP = 16;

  private final Subkey[] subkeys;
  private final Residue[] polynomials;

  /** The overlap, and then the input after the last full chunk. It grows as needed. */
  private byte[] pending = new byte[OVERLAP + 112];

  private long length;

  public Parts(Subkey... subkeys) {
    this.subkeys = subkeys.clone();
    polynomials = new Residue[subkeys.length];
    reset();
  }

  public void reset() {
    Arrays.fill(polynomials, Residue.ZERO);
    length = 0;
  }

  /** The caller has checked the range. */
  public void add(byte[] input, int start, int count) {
    while (count > 0) {
      int held = held();
      int taken = Math.min(count, CHUNK - held);
      if (taken == CHUNK) {
        takeChunk(input, start);
      } else {
        int end = OVERLAP + held + taken;
        if (end > pending.length) {
          pending = Arrays.copyOf(pending, Math.min(2 * end, OVERLAP + CHUNK));
        }
        System.arraycopy(input, start, pending, OVERLAP + held, taken);
        if (held + taken == CHUNK) {
          takeChunk(pending, OVERLAP);
        }
      }
      length += taken;
      start += taken;
      count -= taken;
    }
  }

  /** The hash so far, under the subkey at this index. */
  public long hash(int index) {
    Subkey subkey = subkeys[index];
    if (length < Subkey.LONG_INPUT) {
      return subkey.hash(pending, OVERLAP, held());
    }
    int end = OVERLAP + held();
    return Words.finalise(LongInput.closeOfRest(subkey, polynomials[index], pending, end, length));
  }

  private int held() {
    return (int) (length & (CHUNK - 1));
  }

  private void takeChunk(byte[] input, int start) {
    for (int i = 0; i < subkeys.length; i++) {
      polynomials[i] = LongInput.takeChunk(subkeys[i], polynomials[i], input, start);
    }
    System.arraycopy(input, start + CHUNK - OVERLAP, pending, 0, OVERLAP);
  }
}
