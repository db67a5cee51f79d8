package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.BinaryType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * The types that Spark 3.5 lacks, read through the objects that Spark gives its users. A variant
 * and a shape are the structs that Spark makes of them for Arrow, and so for the UDFs.
 */
final class NewerTypes {
  static final StructType VARIANT =
      new StructType().add("value", BinaryType).add("metadata", BinaryType);
  static final StructType SPATIAL =
      new StructType().add("srid", IntegerType).add("wkb", BinaryType);

  private NewerTypes() {}

  static Instant instant(Object stored, DataType type) {
    Object value = CatalystTypeConverters.convertToScala(stored, type);
    return value instanceof LocalDateTime time ? time.toInstant(ZoneOffset.UTC) : (Instant) value;
  }

  static InternalRow variant(Object stored) {
    return fields(stored, "getValue", "getMetadata");
  }

  static InternalRow spatial(Object stored, DataType type) {
    return fields(CatalystTypeConverters.convertToScala(stored, type), "getSrid", "getBytes");
  }

  private static InternalRow fields(Object value, String... getters) {
    Object[] fields = new Object[getters.length];
    try {
      for (int i = 0; i < getters.length; i++) {
        fields[i] = value.getClass().getMethod(getters[i]).invoke(value);
      }
    } catch (ReflectiveOperationException cause) {
      throw new IllegalStateException("cannot read this Spark's " + value.getClass(), cause);
    }
    return new GenericInternalRow(fields);
  }
}
