package widehash;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import widehash.Tokens.NoJavaValue;
import widehash.internal.Encoder;
import widehash.internal.KeyMaterial;
import widehash.internal.SavedKey;
import widehash.internal.UnorderedFold;
import widehash.internal.Words;

/** The frozen values, and random ones from the Rust code. */
final class VectorsTest {
  /** The vectors' input repeats after so many bytes. */
  private static final byte[] PERIOD = input(49_152);

  private interface Check {
    void of(Key key, List<String> fields);
  }

  @Test
  void hashes() throws IOException {
    for (List<String> fields : Data.vectors("vectors.txt")) {
      Key key = Data.key(fields.get(0));
      long length = Long.parseLong(fields.get(1));
      Stream128 stream = key.stream128();
      for (long left = length; left > 0; left -= PERIOD.length) {
        stream.write(PERIOD, 0, (int) Math.min(left, PERIOD.length));
      }
      assertEquals(fields.get(3), stream.hash().toString(), fields::toString);
      if (length < 1 << 30) {
        byte[] input = input((int) length);
        assertEquals(Data.hex(fields.get(2)), key.hash64(input), fields::toString);
        assertEquals(fields.get(3), key.hash128(input).toString(), fields::toString);
      }
    }
  }

  @Test
  void buckets() throws IOException {
    for (List<String> fields : Data.vectors("bucket-vectors.txt")) {
      Key key = Data.key(fields.get(0));
      byte[] input = input(Integer.parseInt(fields.get(1)));
      long count = Long.parseLong(fields.get(2));
      long bucket =
          count == (int) count
              ? key.bucket(input, (int) count)
              : key.bucketOf(key.hash64(input), count);
      assertEquals(Long.parseLong(fields.get(3)), bucket, fields::toString);
    }
  }

  @Test
  void rowsOfStrings() throws IOException {
    checkAll(Data.vectors("arrow-vectors.txt"), 0, VectorsTest::checkRowHash);
  }

  @Test
  void cells() throws IOException {
    checkAll(Data.vectors("cell-vectors.txt"), 0.1, VectorsTest::checkRow);
  }

  @Test
  void fingerprints() throws IOException {
    checkAll(fingerprintVectors("value"), 0.15, VectorsTest::checkFingerprint);
  }

  /** Only Spark's aggregate has these, and its labels are strings. */
  @Test
  void tablesInAnyOrder() throws IOException {
    checkAll(fingerprintVectors("unordered"), 0.3, VectorsTest::checkTable);
  }

  @Test
  void randomRowsFromRust() throws Exception {
    checkAll(fromRust("cells"), 0, VectorsTest::checkRow);
  }

  @Test
  void randomFingerprintsFromRust() throws Exception {
    checkAll(fromRust("fingerprints"), 0, VectorsTest::checkFingerprint);
  }

  /** At most the given share of the vectors may have values that Java cannot hold. */
  private static void checkAll(List<List<String>> vectors, double share, Check check)
      throws IOException {
    int passedOver = 0;
    for (List<String> fields : vectors) {
      try {
        check.of(Data.key(fields.get(0)), fields);
      } catch (NoJavaValue expected) {
        passedOver++;
      }
    }
    assertTrue(passedOver <= share * vectors.size(), passedOver + " of " + vectors.size());
    assertTrue(passedOver < vectors.size());
  }

  private static void checkRowHash(Key key, List<String> fields) {
    List<Object> cells = Tokens.values(fields.subList(4, fields.size()));
    assertEquals(Data.hex(fields.get(2)), key.hashRow(cells), fields::toString);
  }

  private static void checkRow(Key key, List<String> fields) {
    checkRowHash(key, fields);
    long bucket = key.bucketOf(Data.hex(fields.get(2)), Long.parseLong(fields.get(1)));
    assertEquals(Long.parseLong(fields.get(3)), bucket, fields::toString);
  }

  private static void checkFingerprint(Key key, List<String> fields) {
    Object value = Tokens.values(fields.subList(3, fields.size())).get(0);
    assertEquals(fields.get(2), key.fingerprint(value).toString(), fields::toString);
    if (value instanceof List<?> cells) {
      assertEquals(fields.get(2), key.fingerprintRow(cells).toString(), fields::toString);
    }
  }

  private static void checkTable(Key key, List<String> fields) {
    KeyMaterial material = SavedKey.load(key.toBytes());
    List<Object> lists = Tokens.values(fields.subList(4, fields.size()));
    UnorderedFold[] parts = {UnorderedFold.EMPTY, UnorderedFold.EMPTY};
    for (int i = 1; i < lists.size(); i++) {
      Encoder row = Encoder.forFingerprint(0);
      Values.encode(lists.get(i), row);
      parts[i % 2] = parts[i % 2].with(material, row);
    }
    String[] labels =
        ((List<?>) lists.get(0)).stream().map(VectorsTest::label).toArray(String[]::new);
    UnorderedFold whole = parts[0].merge(parts[1]).withHeader(material, labels);
    assertEquals(fields.get(2), new Hash128(whole.high(), whole.low()).toString());
  }

  private static String label(Object value) {
    if (value instanceof byte[] bytes) {
      return new String(bytes, UTF_8);
    }
    throw new NoJavaValue();
  }

  private static List<List<String>> fingerprintVectors(String kind) throws IOException {
    return Data.vectors("fingerprint-vectors.txt").stream()
        .filter(fields -> fields.get(1).equals(kind))
        .toList();
  }

  private static List<List<String>> fromRust(String kind) throws Exception {
    String program = System.getenv("RANDOM_VECTORS");
    assumeTrue(program != null, "$RANDOM_VECTORS does not name the program that cargo builds");
    Process process = new ProcessBuilder(program, kind).start();
    List<List<String>> vectors = Data.fields(process.inputReader(UTF_8).lines());
    assertEquals(0, process.waitFor());
    return vectors;
  }

  private static byte[] input(int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) Words.mix(i % 49_152);
    }
    return bytes;
  }
}
