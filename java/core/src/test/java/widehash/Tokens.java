package widehash;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads Java's values from the tokens of a vector, as docs/spec defines them. */
final class Tokens {
  /** The value is one that no Java type holds, such as a time of 25 hours. */
  static final class NoJavaValue extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private record Empty() {}

  private record One(Object a) {}

  private record Two(Object a, Object b) {}

  private record Thirteen(
      Object a,
      Object b,
      Object c,
      Object d,
      Object e,
      Object f,
      Object g,
      Object h,
      Object i,
      Object j,
      Object k,
      Object l,
      Object m) {}

  private static final List<Class<?>> RECORDS =
      List.of(Empty.class, One.class, Two.class, Thirteen.class);
  private static final Map<String, Long> NANOSECONDS =
      Map.of("s", 1_000_000_000L, "ms", 1_000_000L, "us", 1000L, "ns", 1L);

  private Tokens() {}

  static List<Object> values(List<String> tokens) {
    try {
      return values(tokens.iterator());
    } catch (ArithmeticException | DateTimeException outOfRange) {
      throw new NoJavaValue();
    }
  }

  /** Up to the next closing bracket, or to the end. */
  private static List<Object> values(Iterator<String> tokens) {
    List<Object> values = new ArrayList<>();
    while (tokens.hasNext()) {
      String token = tokens.next();
      switch (token) {
        case "]", ")", "}", ">" -> {
          return values;
        }
        case "[" -> values.add(values(tokens));
        case "(" -> values.add(record(values(tokens)));
        case "{" -> values.add(map(values(tokens)));
        case "<" -> values.add(set(values(tokens)));
        case "table(" -> throw new NoJavaValue();
        default -> values.add(leaf(token.split(":", -1)));
      }
    }
    return values;
  }

  private static Object leaf(String[] parts) {
    return switch (parts[0]) {
      case "null" -> null;
      case "false", "true" -> Boolean.valueOf(parts[0]);
      case "int" -> integer(new BigInteger(parts[1]));
      case "f16" -> half(Integer.parseInt(parts[1], 16));
      case "f32" -> Float.intBitsToFloat(Integer.parseUnsignedInt(parts[1], 16));
      case "f64" -> Double.longBitsToDouble(Data.hex(parts[1]));
      case "decimal" ->
          new BigDecimal(new BigInteger(parts[1]), new BigInteger(parts[2]).intValueExact());
      case "instant" -> Instant.EPOCH.plus(duration(parts));
      case "time" -> LocalTime.ofNanoOfDay(duration(parts).toNanos());
      case "duration" -> duration(parts);
      case "date32" -> LocalDate.ofEpochDay(Long.parseLong(parts[1]));
      case "date64" ->
          LocalDate.ofEpochDay(
              new BigDecimal(parts[1]).divide(BigDecimal.valueOf(86_400_000)).longValueExact());
      case "interval" ->
          new Interval(
              Integer.parseInt(parts[1]), Integer.parseInt(parts[2]), Long.parseLong(parts[3]));
      case "mark" -> mark(Integer.parseInt(parts[1]));
      default -> HexFormat.of().parseHex(parts[0].substring(1));
    };
  }

  private static Object integer(BigInteger value) {
    return value.bitLength() < 64 ? (Object) value.longValue() : value;
  }

  private static float half(int bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    float size =
        switch (exponent) {
          case 0 -> Math.scalb((float) fraction, -24);
          case 31 -> fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
          default -> Math.scalb((float) (1024 + fraction), exponent - 25);
        };
    return bits >> 15 == 0 ? size : -size;
  }

  private static Duration duration(String[] parts) {
    BigInteger[] split =
        new BigInteger(parts[1])
            .multiply(BigInteger.valueOf(NANOSECONDS.get(parts[2])))
            .divideAndRemainder(BigInteger.valueOf(1_000_000_000));
    return Duration.ofSeconds(split[0].longValueExact(), split[1].longValue());
  }

  private static Optional<?> mark(int count) {
    return count == 0 ? Optional.empty() : Optional.of(mark(count - 1));
  }

  private static Object record(List<Object> fields) {
    Class<?> type =
        RECORDS.stream()
            .filter(each -> each.getRecordComponents().length == fields.size())
            .findAny()
            .orElseThrow();
    try {
      return type.getDeclaredConstructors()[0].newInstance(fields.toArray());
    } catch (ReflectiveOperationException cause) {
      throw new LinkageError(type.getName(), cause);
    }
  }

  /** Unlike Java's own, it keeps repeats. */
  private static <T> Set<T> set(List<T> members) {
    return new AbstractSet<>() {
      @Override
      public Iterator<T> iterator() {
        return members.iterator();
      }

      @Override
      public int size() {
        return members.size();
      }
    };
  }

  private static Map<Object, Object> map(List<Object> keysAndValues) {
    List<Map.Entry<Object, Object>> entries = new ArrayList<>();
    for (int i = 0; i < keysAndValues.size(); i += 2) {
      entries.add(new AbstractMap.SimpleEntry<>(keysAndValues.get(i), keysAndValues.get(i + 1)));
    }
    return new AbstractMap<>() {
      @Override
      public Set<Entry<Object, Object>> entrySet() {
        return set(entries);
      }
    };
  }
}
