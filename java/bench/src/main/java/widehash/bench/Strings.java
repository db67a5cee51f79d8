package widehash.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import widehash.Key;

/** One pass over many strings: too many for a branch predictor to learn their lengths. */
@State(Scope.Thread)
@OperationsPerInvocation(Strings.COUNT)
public class Strings {
  static final int COUNT = 20_000;

  /** Strings of one length repeat after so many, to stay in the cache. */
  private static final int DISTINCT = 8;

  /** A file with a string on each line, or a length. */
  @Param("16384")
  public String input;

  private final Key key = Key.random();
  private final Hasher64 xxh3 = Hashing.xxh3_64();
  private final byte[][] arrays = new byte[COUNT][];
  private final String[] texts = new String[COUNT];

  @Setup
  public void load() throws IOException {
    if (input.matches("[0-9]+")) {
      for (int i = 0; i < COUNT; i++) {
        arrays[i] = i < DISTINCT ? randomBytes(Integer.parseInt(input), i) : arrays[i - DISTINCT];
      }
    } else {
      List<String> lines = Files.readAllLines(Path.of(input));
      for (int i = 0; i < COUNT; i++) {
        texts[i] = lines.get(i);
        arrays[i] = texts[i].getBytes(UTF_8);
      }
    }
  }

  @Benchmark
  public long ourBytes() {
    long sum = 0;
    for (byte[] array : arrays) {
      sum += key.hash64(array);
    }
    return sum;
  }

  @Benchmark
  public long theirBytes() {
    long sum = 0;
    for (byte[] array : arrays) {
      sum += xxh3.hashBytesToLong(array);
    }
    return sum;
  }

  @Benchmark
  public long ourText() {
    long sum = 0;
    for (String text : texts) {
      sum += key.hash64(text);
    }
    return sum;
  }

  @Benchmark
  public long theirText() {
    long sum = 0;
    for (String text : texts) {
      sum += xxh3.hashBytesToLong(text.getBytes(UTF_8));
    }
    return sum;
  }

  /** Writes a shuffled sample of the lines to a temporary file, and returns its path. */
  static String sample(Stream<String> lines) throws IOException {
    List<String> shuffled = new ArrayList<>(lines.sorted().toList());
    Collections.shuffle(shuffled, new Random(1));
    Path file = Files.createTempFile("widehash", ".txt");
    file.toFile().deleteOnExit();
    return Files.write(file, shuffled.subList(0, COUNT)).toString();
  }

  private static byte[] randomBytes(int length, int seed) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }
}
