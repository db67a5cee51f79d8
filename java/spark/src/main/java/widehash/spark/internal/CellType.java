package widehash.spark.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.unsafe.types.CalendarInterval;
import widehash.internal.Cells;
import widehash.internal.Encoder;

/** How to read the values of one of Spark's types. It is made when the query is planned. */
final class CellType implements Serializable {
  private static final long serialVersionUID = 1;

  /** The order of a map's entries, for keys that are strings: their lengths are little-endian. */
  private static final Comparator<byte[]> AS_ENCODED =
      Comparator.<byte[], Integer>comparing(
              name -> Integer.reverseBytes(name.length), Integer::compareUnsigned)
          .thenComparing(Arrays::compareUnsigned);

  final Kind kind;
  final DataType type;
  private final CellType[] children;

  /** For a struct in a fingerprint: its fields' names, and the order that their entries take. */
  private byte[][] names;

  private int[] order;

  private CellType(DataType given, boolean forFingerprint, int depth) {
    type = storageOf(given);
    kind =
        Kind.of(type)
            .orElseThrow(() -> refusal("the type " + type.simpleString() + " has no value"));
    StructType fields = fieldsOf(kind, type);
    DataType[] childTypes = fields == null ? itemsOf(type) : typesOf(fields);
    if (depth == Encoder.MAX_DEPTH && (fields != null || childTypes.length > 0)) {
      throw refusal("it nests more than " + Encoder.MAX_DEPTH + " levels deep");
    }
    children =
        Arrays.stream(childTypes)
            .map(child -> new CellType(child, forFingerprint, depth + 1))
            .toArray(CellType[]::new);
    if (fields != null && forFingerprint) {
      sortNames(fields.fieldNames());
    }
  }

  static CellType of(String column, DataType type, boolean forFingerprint) {
    try {
      return new CellType(type, forFingerprint, 0);
    } catch (UnsupportedOperationException cause) {
      throw new UnsupportedOperationException(
          "column `" + column + "`: " + cause.getMessage(), cause);
    }
  }

  void put(Encoder out, SpecializedGetters row, int i) {
    if (row.isNullAt(i)) {
      out.putNull();
      return;
    }
    switch (kind) {
      case NULL -> out.putNull();
      case BOOLEAN -> out.putBoolean(row.getBoolean(i));
      case BYTE -> out.putWord(Cells.INTEGER, row.getByte(i));
      case SHORT -> out.putWord(Cells.INTEGER, row.getShort(i));
      case INT, DATE -> out.putWord(kind.itsClass, row.getInt(i) * kind.unit);
      case LONG, TIMESTAMP, TIME, DAY_TIME_INTERVAL ->
          out.putClock(kind.itsClass, row.getLong(i), kind.unit, 0);
      case FLOAT -> out.putDouble(row.getFloat(i));
      case DOUBLE -> out.putDouble(row.getDouble(i));
      case DECIMAL -> Leaves.put(out, decimal(row, i));
      case STRING -> Leaves.put(out, row.getUTF8String(i));
      case BINARY -> out.putString(row.getBinary(i));
      case YEAR_MONTH_INTERVAL -> out.putInterval(row.getInt(i), 0, 0);
      case CALENDAR_INTERVAL -> putInterval(out, row.getInterval(i));
      case ARRAY -> putArray(out, row.getArray(i));
      case MAP -> putMap(out, row.getMap(i));
      case STRUCT -> putStruct(out, row.getStruct(i, children.length));
      case NANOSECOND_TIMESTAMP -> putInstant(out, NewerTypes.instant(row.get(i, type), type));
      case VARIANT -> putStruct(out, NewerTypes.variant(row.get(i, type)));
      case SPATIAL -> putStruct(out, NewerTypes.spatial(row.get(i, type), type));
    }
  }

  private Decimal decimal(SpecializedGetters row, int i) {
    DecimalType decimal = (DecimalType) type;
    return row.getDecimal(i, decimal.precision(), decimal.scale());
  }

  private static void putInstant(Encoder out, Instant instant) {
    out.putClock(Cells.INSTANT, instant.getEpochSecond(), 1_000_000_000, instant.getNano());
  }

  private static void putInterval(Encoder out, CalendarInterval interval) {
    long nanoseconds = interval.microseconds * 1000;
    if (nanoseconds / 1000 != interval.microseconds) {
      throw new IllegalArgumentException(
          "the interval " + interval + " has no value: its nanoseconds do not fit 64 bits");
    }
    out.putInterval(interval.months, interval.days, nanoseconds);
  }

  private void putArray(Encoder out, ArrayData items) {
    int opened = out.open(Encoder.LIST);
    for (int i = 0; i < items.numElements(); i++) {
      children[0].put(out, items, i);
    }
    out.close(opened);
  }

  private void putMap(Encoder out, MapData map) {
    ArrayData keys = map.keyArray();
    ArrayData values = map.valueArray();
    int opened = out.open(Encoder.MAP);
    for (int i = 0; i < keys.numElements(); i++) {
      out.startEntry();
      children[0].put(out, keys, i);
      children[1].put(out, values, i);
    }
    out.close(opened);
  }

  private void putStruct(Encoder out, InternalRow fields) {
    int opened = out.open(names == null ? Encoder.STRUCT : Encoder.MAP);
    for (int place = 0; place < children.length; place++) {
      int i = place;
      if (names != null) {
        i = order[place];
        out.putString(names[i]);
      }
      children[i].put(out, fields, i);
    }
    out.close(opened);
  }

  private void sortNames(String[] fieldNames) {
    Set<String> seen = new HashSet<>();
    for (String name : fieldNames) {
      if (!seen.add(name)) {
        throw refusal("a struct with two fields named `" + name + "` has no fingerprint");
      }
    }
    names = Arrays.stream(fieldNames).map(name -> name.getBytes(UTF_8)).toArray(byte[][]::new);
    order =
        IntStream.range(0, names.length)
            .boxed()
            .sorted(Comparator.comparing(i -> names[i], AS_ENCODED))
            .mapToInt(i -> i)
            .toArray();
  }

  private static DataType storageOf(DataType type) {
    return type instanceof UserDefinedType<?> defined ? storageOf(defined.sqlType()) : type;
  }

  /** Null unless its values are structs. */
  private static StructType fieldsOf(Kind kind, DataType type) {
    return switch (kind) {
      case STRUCT -> (StructType) type;
      case VARIANT -> NewerTypes.VARIANT;
      case SPATIAL -> NewerTypes.SPATIAL;
      default -> null;
    };
  }

  static DataType[] typesOf(StructType struct) {
    return Arrays.stream(struct.fields()).map(StructField::dataType).toArray(DataType[]::new);
  }

  private static DataType[] itemsOf(DataType type) {
    if (type instanceof MapType map) {
      return new DataType[] {map.keyType(), map.valueType()};
    }
    return type instanceof ArrayType array ? new DataType[] {array.elementType()} : new DataType[0];
  }

  private static UnsupportedOperationException refusal(String reason) {
    return new UnsupportedOperationException(reason);
  }
}
