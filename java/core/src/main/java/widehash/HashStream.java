package widehash;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import widehash.internal.Parts;
import widehash.internal.Utf8;

/**
 * Input in parts, whose hash is that of the whole, wherever it was cut. It is for one thread at a
 * time, throws no {@code IOException}, and need not be closed.
 */
public abstract sealed class HashStream extends OutputStream permits Stream64, Stream128 {
  final Parts parts;

  HashStream(Parts parts) {
    this.parts = parts;
  }

  @Override
  public final void write(int oneByte) {
    byte[] array = Scratch.array();
    array[0] = (byte) oneByte;
    parts.add(array, 0, 1);
  }

  @Override
  public final void write(byte[] bytes) {
    parts.add(bytes, 0, bytes.length);
  }

  @Override
  public final void write(byte[] bytes, int offset, int length) {
    parts.add(bytes, Objects.checkFromIndexSize(offset, length, bytes.length), length);
  }

  /** Adds the bytes from the buffer's position to its limit, and moves neither. */
  public final void write(ByteBuffer buffer) {
    Scratch.add(parts, buffer);
  }

  /**
   * Adds the text's UTF-8.
   *
   * @throws IllegalArgumentException if it has a lone surrogate; then nothing is added
   */
  public final void write(CharSequence text) {
    CharSequence trusted = Scratch.trusted(text);
    Utf8.check(trusted);
    Scratch.add(parts, trusted);
  }

  /** Forgets the input, and keeps the key. */
  public final void reset() {
    parts.reset();
  }
}
