package widehash;

import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import widehash.internal.Cells;
import widehash.internal.Encoder;

/** Java's values, as "From Java" in {@code docs/spec/fingerprints.md} reads them. */
final class Values {
  private static final long NANOSECONDS_PER_SECOND = 1_000_000_000;

  private static final ClassValue<Method[]> ACCESSORS =
      new ClassValue<>() {
        @Override
        protected Method[] computeValue(Class<?> type) {
          Method[] accessors =
              Arrays.stream(type.getRecordComponents())
                  .map(RecordComponent::getAccessor)
                  .toArray(Method[]::new);
          if (!Arrays.stream(accessors).allMatch(Method::trySetAccessible)) {
            throw new IllegalArgumentException(
                type.getName() + " cannot be read: its module must open its package to widehash");
          }
          return accessors;
        }
      };

  private final Encoder out;
  private int depth;

  private Values(Encoder out) {
    this.out = out;
  }

  static void encode(Object value, Encoder out) {
    new Values(out).put(value);
  }

  private void put(Object value) {
    if (value == null) {
      out.putNull();
    } else if (!putIfNumber(value) && !putIfString(value) && !putIfTemporal(value)) {
      if (++depth > Encoder.MAX_DEPTH) {
        throw new IllegalArgumentException(
            "the value nests more than " + Encoder.MAX_DEPTH + " levels deep, or holds itself");
      }
      putNested(value);
      depth--;
    }
  }

  private boolean putIfNumber(Object value) {
    if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      out.putWord(Cells.INTEGER, ((Number) value).longValue());
    } else if (value instanceof Double || value instanceof Float) {
      out.putDouble(((Number) value).doubleValue());
    } else if (value instanceof BigDecimal number) {
      out.putDecimal(number);
    } else if (value instanceof BigInteger number) {
      out.putDecimal(new BigDecimal(number));
    } else if (value instanceof Boolean truth) {
      out.putBoolean(truth);
    } else {
      return false;
    }
    return true;
  }

  private boolean putIfString(Object value) {
    if (value instanceof Enum<?> constant) {
      out.putText(constant.name());
    } else if (value instanceof CharSequence || value instanceof Character) {
      out.putText(value.toString());
    } else if (value instanceof byte[] bytes) {
      out.putString(bytes);
    } else if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(buffer.position(), bytes);
      out.putString(bytes);
    } else if (value instanceof UUID id) {
      out.putString(
          new Hash128(id.getMostSignificantBits(), id.getLeastSignificantBits()).toBytes());
    } else if (value instanceof Path path) {
      out.putText(path.toString().replace(path.getFileSystem().getSeparator(), "/"));
    } else {
      return false;
    }
    return true;
  }

  @SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds are in toEpochSecond.
  private boolean putIfTemporal(Object value) {
    if (value instanceof Instant instant) {
      putClock(Cells.INSTANT, instant.getEpochSecond(), instant.getNano());
    } else if (value instanceof OffsetDateTime time) {
      putClock(Cells.INSTANT, time.toEpochSecond(), time.getNano());
    } else if (value instanceof ZonedDateTime time) {
      putClock(Cells.INSTANT, time.toEpochSecond(), time.getNano());
    } else if (value instanceof LocalDateTime time) {
      putClock(Cells.INSTANT, time.toEpochSecond(ZoneOffset.UTC), time.getNano());
    } else if (value instanceof LocalDate date) {
      putDate(date);
    } else if (value instanceof LocalTime time) {
      out.putWord(Cells.TIME, time.toNanoOfDay());
    } else if (value instanceof Duration duration) {
      putClock(Cells.DURATION, duration.getSeconds(), duration.getNano());
    } else if (value instanceof Period period) {
      putPeriod(period);
    } else if (value instanceof Interval interval) {
      out.putInterval(interval.months(), interval.days(), interval.nanoseconds());
    } else {
      return false;
    }
    return true;
  }

  private void putClock(int itsClass, long seconds, int nanoseconds) {
    out.putClock(itsClass, seconds, NANOSECONDS_PER_SECOND, nanoseconds);
  }

  private void putDate(LocalDate date) {
    long days = date.toEpochDay();
    if (Math.abs(days) > Long.MAX_VALUE / Cells.MILLISECONDS_PER_DAY) {
      throw new IllegalArgumentException("the date " + date + " is too far from 1970");
    }
    out.putWord(Cells.DATE, days * Cells.MILLISECONDS_PER_DAY);
  }

  @SuppressWarnings("JavaPeriodGetDays") // The rest is in toTotalMonths.
  private void putPeriod(Period period) {
    long months = period.toTotalMonths();
    if (months != (int) months) {
      throw new IllegalArgumentException("the period " + period + " has too many months");
    }
    out.putInterval((int) months, period.getDays(), 0);
  }

  private void putNested(Object value) {
    if (value instanceof List<?> list) {
      int opened = out.open(Encoder.LIST);
      list.forEach(this::put);
      out.close(opened);
    } else if (value.getClass().isArray()) {
      int opened = out.open(Encoder.LIST);
      for (int i = 0; i < Array.getLength(value); i++) {
        put(Array.get(value, i));
      }
      out.close(opened);
    } else if (value instanceof Map<?, ?> map) {
      int opened = out.open(Encoder.MAP);
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.startEntry();
        put(entry.getKey());
        put(entry.getValue());
      }
      out.close(opened);
    } else if (value instanceof Set<?> set && out.isForFingerprint()) {
      int opened = out.open(Encoder.SET);
      for (Object member : set) {
        out.startEntry();
        put(member);
      }
      out.close(opened);
    } else if (value instanceof Record fields) {
      putRecord(fields);
    } else if (value instanceof Optional<?> optional) {
      putOptional(optional);
    } else {
      throw refusal(value);
    }
  }

  private void putRecord(Record value) {
    int opened = out.open(out.isForFingerprint() ? Encoder.MAP : Encoder.STRUCT);
    for (Method accessor : ACCESSORS.get(value.getClass())) {
      if (out.isForFingerprint()) {
        out.startEntry();
        out.putText(accessor.getName());
      }
      try {
        put(accessor.invoke(value));
      } catch (IllegalAccessException | InvocationTargetException cause) {
        throw new IllegalArgumentException(accessor + " failed", cause);
      }
    }
    out.close(opened);
  }

  private void putOptional(Optional<?> optional) {
    Object innermost = optional;
    while (innermost instanceof Optional<?> inner) {
      innermost = inner.orElse(null);
    }
    if (out.isForFingerprint() && optional.isPresent() && innermost == null) {
      out.putMark();
    }
    put(optional.orElse(null));
  }

  private static IllegalArgumentException refusal(Object value) {
    String advice;
    if (value instanceof Set) {
      advice = "a set has a fingerprint but no row hash";
    } else if (value instanceof Date) {
      advice = "its meaning can depend on the time zone, so pass a type from java.time";
    } else {
      advice = "pass a record, a list or a map of what identifies it";
    }
    return new IllegalArgumentException(
        "a " + value.getClass().getTypeName() + " cannot be hashed: " + advice);
  }
}
