package widehash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static widehash.Refusals.assertRefused;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Each of Java's types meets one that the vectors pin. */
final class ValuesTest {
  private record Paid(int paid) {}

  private record Owed(int owed) {}

  private record Point(double y, String name, List<Integer> x) {}

  private final Key key = Key.fromSeed(7);

  @Test
  void equalValuesMeet() {
    Instant instant = Instant.parse("1969-07-20T20:17:40.000000123Z");
    assertAllMeet(
        7L, 7, (short) 7, (byte) 7, 7f, 7d, BigInteger.valueOf(7), new BigDecimal("7.00"));
    assertAllMeet(0L, -0.0, new BigDecimal("0e-40"), new BigDecimal("0e40"));
    for (double value : new double[] {0.1, Double.MIN_VALUE, -Double.MAX_VALUE, 0x1p63, 1e22}) {
      assertAllMeet(value, new BigDecimal(value));
    }
    assertAllMeet(new byte[] {'a'}, "a", 'a', ByteBuffer.wrap(new byte[] {0, 'a'}).position(1));
    assertAllMeet("MONDAY", DayOfWeek.MONDAY);
    assertAllMeet("a/b", Path.of("a", "b"));
    assertAllMeet(
        HexFormat.of().parseHex("ff112233445566778899aabbccddeeff"),
        UUID.fromString("ff112233-4455-6677-8899-aabbccddeeff"));
    assertAllMeet(
        instant,
        instant.atOffset(ZoneOffset.ofHours(-5)),
        instant.atZone(ZoneId.of("Asia/Kolkata")),
        LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    assertAllMeet(new Interval(14, -3, 0), Period.of(1, 2, -3));
    assertAllMeet(List.of(1L, 2L), new int[] {1, 2}, new double[] {1, 2}, new Object[] {1, 2f});
    assertAllMeet(null, Optional.empty());
    assertAllMeet("a", Optional.of(Optional.of("a")));
  }

  @Test
  void fieldNamesCountOnlyInFingerprints() {
    assertEquals(hash(new Paid(5)), hash(new Owed(5)));
    assertNotEquals(key.fingerprint(new Paid(5)), key.fingerprint(new Owed(5)));
    assertEquals(
        key.fingerprint(Map.of("x", List.of(1), "y", 0.5, "name", "a")),
        key.fingerprint(new Point(0.5, "a", List.of(1))));
  }

  @Test
  void aRowOfOneStringIsThatString() {
    assertEquals(key.hash64("Lima"), hash("Lima"));
    assertEquals(key.bucket("Lima", 1000), key.bucketRow(List.of("Lima"), 1000));
  }

  @Test
  void whatHasNoValueIsRefused() {
    assertRefused("at least one cell", () -> key.hashRow(List.of()));
    assertRefused("cell 1: a java.lang.Object", () -> key.hashRow(List.of(1, new Object())));
    assertRefused("cell 0: a java.lang.Object", () -> key.fingerprintRow(List.of(new Object())));
    assertRefused("java.time", () -> key.fingerprint(Date.from(Instant.EPOCH)));
    assertRefused("a set has a fingerprint", () -> hash(Set.of()));
    assertRefused("no row hash", () -> hash(BigInteger.ONE.shiftLeft(256).add(BigInteger.ONE)));
    assertRefused("no row hash", () -> hash(new BigDecimal("1e-999999999")));
    assertRefused("too far from 1970", () -> hash(LocalDate.MAX));
    assertRefused("too many months", () -> hash(Period.ofYears(Integer.MAX_VALUE)));
  }

  @Test
  void depthIsLimited() {
    Object nested = 1;
    for (int level = 0; level < 128; level++) {
      nested = List.of(nested);
    }
    List<Object> deeper = List.of(nested);
    assertNotEquals(key.fingerprint(nested), key.fingerprintRow(deeper));
    assertRefused("128 levels", () -> key.fingerprint(deeper));

    List<Object> cycle = new ArrayList<>();
    cycle.add(cycle);
    assertRefused("holds itself", () -> hash(cycle));
  }

  private void assertAllMeet(Object first, Object... others) {
    for (Object other : others) {
      assertEquals(hash(first), hash(other), other::toString);
      assertEquals(key.fingerprint(first), key.fingerprint(other), other::toString);
    }
  }

  private long hash(Object cell) {
    return key.hashRow(Arrays.asList(new Object[] {cell}));
  }
}
