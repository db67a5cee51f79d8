package widehash.internal;

/** A product over some of a table's elements. Over all, it is the fingerprint in any order. */
public record UnorderedFold(long high, long low) {
  public static final UnorderedFold EMPTY = new UnorderedFold(0, 1);

  /** Takes in the row that {@code element} has encoded. */
  public UnorderedFold with(KeyMaterial key, Encoder element) {
    long[] words = key.low.words;
    int at = Subkey.OFFSET_KEY;
    Residue r = Residue.of126Bits(words[at + 1], words[at + 3]);
    Residue s = Residue.of126Bits(words[at + 5], words[at + 7]);
    Residue lowWord = new Residue(element.fingerprint(key.low), 0);
    Residue highWord = new Residue(element.fingerprint(key.high), 0);
    return times(r.minus(lowWord.plus(s.times(highWord))));
  }

  public UnorderedFold withHeader(KeyMaterial key, String[] labels) {
    Encoder header = Encoder.forFingerprint(32 * labels.length);
    int table = header.open(Encoder.TABLE);
    int list = header.open(Encoder.LIST);
    for (String label : labels) {
      header.putText(label);
    }
    header.close(list);
    header.close(table);
    return with(key, header);
  }

  public UnorderedFold merge(UnorderedFold other) {
    return times(new Residue(other.low, other.high));
  }

  private UnorderedFold times(Residue factor) {
    Residue product = new Residue(low, high).times(factor);
    return new UnorderedFold(product.high(), product.low());
  }
}
