package widehash.spark;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import widehash.internal.KeyMaterial;
import widehash.internal.SavedKey;

/**
 * A catalog's key, from its settings. Spark hides a setting whose name holds "secret", and no
 * message or cause here repeats the value of one.
 */
final class KeySettings {
  private static final String SEED = "secret-seed";
  private static final String SAVED = "secret-key";
  private static final String FILE = "key-file";

  private KeySettings() {}

  static KeyMaterial read(String catalog, Map<String, String> settings) {
    String prefix = "spark.sql.catalog." + catalog + ".";
    if (settings.isEmpty()) {
      return KeyMaterial.fromSeed(0);
    }
    if (settings.size() > 1) {
      throw new IllegalArgumentException(
          prefix + "* must be one setting, for one key, but there are " + settings.keySet());
    }
    String name = settings.keySet().iterator().next();
    try {
      return parse(name, settings.get(name).strip());
    } catch (IllegalArgumentException cause) {
      throw new IllegalArgumentException(prefix + name + ": " + cause.getMessage(), cause);
    }
  }

  private static KeyMaterial parse(String name, String value) {
    return switch (name) {
      case SEED -> KeyMaterial.fromSeed(parseSeed(value));
      case SAVED -> SavedKey.load(decode(value));
      case FILE -> SavedKey.load(readFile(value));
      default ->
          throw new IllegalArgumentException(
              "no such setting; there are " + SEED + ", " + SAVED + " and " + FILE);
    };
  }

  private static long parseSeed(String digits) {
    try {
      return Long.parseUnsignedLong(digits);
    } catch (NumberFormatException showsTheSecret) {
      throw new IllegalArgumentException("a seed is a decimal number from 0 to 2^64 - 1");
    }
  }

  private static byte[] decode(String base64) {
    try {
      return Base64.getMimeDecoder().decode(base64);
    } catch (IllegalArgumentException showsTheSecret) {
      throw new IllegalArgumentException("not a saved key in Base64");
    }
  }

  private static byte[] readFile(String path) {
    try (InputStream file = Files.newInputStream(Path.of(path))) {
      // Enough to tell of a wrong length, without reading all of a wrong file.
      return file.readNBytes(16 * SavedKey.LENGTH);
    } catch (IOException cause) {
      throw new IllegalArgumentException("the driver cannot read the file: " + cause, cause);
    }
  }
}
