package widehash;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import widehash.internal.Cells;
import widehash.internal.Encoder;
import widehash.internal.KeyMaterial;
import widehash.internal.Parts;
import widehash.internal.SavedKey;
import widehash.internal.Subkey;
import widehash.internal.Utf8;

/**
 * A key, and every hash under it. It is immutable, so threads may share it. Making one takes some
 * microseconds, so keep it.
 *
 * <ul>
 *   <li>A {@code long} hash has the 64 bits of the unsigned one in Rust and Python.
 *   <li>A {@link ByteBuffer} is its bytes from position to limit, and is not moved.
 *   <li>A {@link CharSequence} is its UTF-8.
 *   <li>{@code docs/spec/fingerprints.md} lists the types that a row or a value may hold.
 * </ul>
 *
 * <p>A lone surrogate, a count under 1 and a type that has no value each throw an {@link
 * IllegalArgumentException}.
 */
public final class Key {
  private final KeyMaterial material;
  private final Subkey low;

  private Key(KeyMaterial material) {
    this.material = material;
    low = material.low;
  }

  /**
   * Returns the key of a seed, which is read as unsigned. That of 0 is the default key in Rust,
   * Python and {@code widesum}. The collision bound is not proved for such a key.
   */
  public static Key fromSeed(long seed) {
    return new Key(KeyMaterial.fromSeed(seed));
  }

  /** Returns a key from the system's randomness, for which the collision bound holds. */
  public static Key random() {
    return new Key(KeyMaterial.random());
  }

  /**
   * Returns the key that {@link #toBytes}, Rust, Python or {@code widesum keygen} saved.
   *
   * @throws IllegalArgumentException if the bytes are damaged, or are not a saved key
   */
  public static Key fromBytes(byte[] saved) {
    return new Key(SavedKey.load(saved));
  }

  /** Returns the key's saved form, which is the secret itself. */
  public byte[] toBytes() {
    return SavedKey.save(material);
  }

  /** Returns the 64-bit hash of an array. */
  public long hash64(byte[] bytes) {
    return low.hash(bytes, 0, bytes.length);
  }

  /** Returns the 64-bit hash of a range. */
  public long hash64(byte[] bytes, int offset, int length) {
    return low.hash(bytes, Objects.checkFromIndexSize(offset, length, bytes.length), length);
  }

  /** Returns the 64-bit hash of a buffer. */
  public long hash64(ByteBuffer buffer) {
    int length = buffer.remaining();
    if (buffer.hasArray()) {
      return low.hash(buffer.array(), buffer.arrayOffset() + buffer.position(), length);
    }
    if (length > Scratch.BYTES) {
      return Scratch.add(new Parts(low), buffer).hash(0);
    }
    byte[] array = Scratch.array();
    buffer.get(buffer.position(), array, 0, length);
    return low.hash(array, 0, length);
  }

  /** Returns the 64-bit hash of text. */
  public long hash64(CharSequence text) {
    CharSequence trusted = Scratch.trusted(text);
    int chars = trusted.length();
    if (chars > Scratch.CHARS) {
      return Scratch.add(new Parts(low), trusted).hash(0);
    }
    byte[] array = Scratch.array();
    return low.hash(array, 0, Utf8.encode(trusted, 0, chars, array, 0));
  }

  /** Returns the 128-bit hash of an array. */
  public Hash128 hash128(byte[] bytes) {
    return hash128(bytes, 0, bytes.length);
  }

  /** Returns the 128-bit hash of a range. */
  public Hash128 hash128(byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    return new Hash128(material.high.hash(bytes, offset, length), low.hash(bytes, offset, length));
  }

  /** Returns the 128-bit hash of a buffer. */
  public Hash128 hash128(ByteBuffer buffer) {
    if (buffer.hasArray()) {
      return hash128(buffer.array(), buffer.arrayOffset() + buffer.position(), buffer.remaining());
    }
    Stream128 stream = stream128();
    stream.write(buffer);
    return stream.hash();
  }

  /** Returns the 128-bit hash of text. */
  public Hash128 hash128(CharSequence text) {
    Stream128 stream = stream128();
    Scratch.add(stream.parts, Scratch.trusted(text));
    return stream.hash();
  }

  /** Returns an empty stream for a 64-bit hash. */
  public Stream64 stream64() {
    return new Stream64(material);
  }

  /** Returns an empty stream for a 128-bit hash. */
  public Stream128 stream128() {
    return new Stream128(material);
  }

  /** Returns an array's bucket, from 0 to {@code count - 1}. */
  public int bucket(byte[] bytes, int count) {
    return (int) bucketOf(hash64(bytes), count);
  }

  /** Returns a range's bucket, from 0 to {@code count - 1}. */
  public int bucket(byte[] bytes, int offset, int length, int count) {
    return (int) bucketOf(hash64(bytes, offset, length), count);
  }

  /** Returns a buffer's bucket, from 0 to {@code count - 1}. */
  public int bucket(ByteBuffer buffer, int count) {
    return (int) bucketOf(hash64(buffer), count);
  }

  /** Returns the bucket of text, from 0 to {@code count - 1}. */
  public int bucket(CharSequence text, int count) {
    return (int) bucketOf(hash64(text), count);
  }

  /**
   * Returns the bucket of the input or the row that has this 64-bit hash under this key. The count
   * may be up to 2^32 − 1.
   */
  public long bucketOf(long hash, long count) {
    return material.bucketOf(hash, count);
  }

  /**
   * Returns the hash of a row of one or more cells, which {@code hash_rows} gives to that row in a
   * table. It is for joins and shards, and is blind to field names; for a cache key, use {@link
   * #fingerprint}. {@link java.util.Arrays#asList} makes a list that may hold nulls.
   */
  public long hashRow(List<?> cells) {
    if (cells.isEmpty()) {
      throw new IllegalArgumentException("a row needs at least one cell");
    }
    long[] hashes = new long[cells.size()];
    int index = 0;
    for (Object cell : cells) {
      try {
        hashes[index] = cellHash(cell);
      } catch (IllegalArgumentException cause) {
        throw inCell(index, cause);
      }
      index++;
    }
    return material.rowHash(hashes);
  }

  /** Returns a row's bucket, from 0 to {@code count - 1}, which {@code bucket_rows} gives to it. */
  public int bucketRow(List<?> cells, int count) {
    return (int) bucketOf(hashRow(cells), count);
  }

  /** Returns a row's fingerprint, which {@code fingerprint_rows} gives to it. */
  public Hash128 fingerprintRow(List<?> cells) {
    Encoder encoder = Encoder.forFingerprint(32 * cells.size() + 8);
    int opened = encoder.open(Encoder.LIST);
    int index = 0;
    for (Object cell : cells) {
      try {
        Values.encode(cell, encoder);
      } catch (IllegalArgumentException cause) {
        throw inCell(index, cause);
      }
      index++;
    }
    encoder.close(opened);
    return fingerprintOf(encoder);
  }

  /** Returns a value's fingerprint, in which field names count. The value may be null. */
  public Hash128 fingerprint(Object value) {
    Encoder encoder = Encoder.forFingerprint(128);
    Values.encode(value, encoder);
    return fingerprintOf(encoder);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Key that && material.equals(that.material);
  }

  /** Returns one number for all keys, so that it tells nothing of any. */
  @Override
  public int hashCode() {
    return material.hashCode();
  }

  /** Shows nothing of the key. */
  @Override
  public String toString() {
    return "Key[..]";
  }

  private long cellHash(Object value) {
    if (value instanceof String text) {
      return hash64(text);
    }
    if (value instanceof Long || value instanceof Integer) {
      return Cells.ofWord(low, Cells.INTEGER, ((Number) value).longValue());
    }
    Encoder encoder = Encoder.forCell();
    Values.encode(value, encoder);
    return encoder.cellHash(low);
  }

  private Hash128 fingerprintOf(Encoder encoder) {
    return new Hash128(encoder.fingerprint(material.high), encoder.fingerprint(low));
  }

  private static IllegalArgumentException inCell(int index, IllegalArgumentException cause) {
    return new IllegalArgumentException("cell " + index + ": " + cause.getMessage(), cause);
  }
}
