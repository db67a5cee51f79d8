package widehash;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The crate's files of vectors. */
final class Data {
  static final Path FOLDER = Path.of("../../tests/data");

  private Data() {}

  static byte[] savedKey() throws IOException {
    return Files.readAllBytes(FOLDER.resolve("key.bin"));
  }

  static List<List<String>> vectors(String file) throws IOException {
    return fields(Files.readAllLines(FOLDER.resolve(file)).stream());
  }

  static List<List<String>> fields(Stream<String> lines) {
    List<List<String>> vectors =
        lines.filter(line -> !line.startsWith("#")).map(line -> List.of(line.split(" "))).toList();
    assertFalse(vectors.isEmpty());
    return vectors;
  }

  static Key key(String field) throws IOException {
    return field.equals("full")
        ? Key.fromBytes(savedKey())
        : Key.fromSeed(Long.parseUnsignedLong(field));
  }

  static long hex(String digits) {
    return Long.parseUnsignedLong(digits, 16);
  }
}
