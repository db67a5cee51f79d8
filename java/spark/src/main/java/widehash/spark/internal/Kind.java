package widehash.spark.internal;

import java.util.Optional;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import widehash.internal.Cells;

/** Spark's types, as far as they differ in how they are stored or what they mean. */
enum Kind {
  NULL,
  BOOLEAN,
  BYTE,
  SHORT,
  INT,
  LONG,
  FLOAT,
  DOUBLE,
  DECIMAL,
  STRING,
  BINARY,
  DATE(Cells.DATE, Cells.MILLISECONDS_PER_DAY),
  TIMESTAMP(Cells.INSTANT, 1000),
  TIME(Cells.TIME, 1),
  DAY_TIME_INTERVAL(Cells.DURATION, 1000),
  YEAR_MONTH_INTERVAL,
  CALENDAR_INTERVAL,
  ARRAY,
  MAP,
  STRUCT,
  NANOSECOND_TIMESTAMP,
  VARIANT,
  SPATIAL;

  /** For a count of units: its class, and what one unit adds to the word. */
  final int itsClass;

  final long unit;

  Kind() {
    this(Cells.INTEGER, 1);
  }

  Kind(int itsClass, long unit) {
    this.itsClass = itsClass;
    this.unit = unit;
  }

  /** By the names of Spark's classes, since Spark 3.5 lacks some of them. */
  static Optional<Kind> of(DataType type) {
    if (type instanceof StringType) {
      return Optional.of(STRING);
    }
    String name = type.getClass().getName().replace("org.apache.spark.sql.types.", "");
    return Optional.ofNullable(
        switch (name.replace("$", "")) {
          case "NullType" -> NULL;
          case "BooleanType" -> BOOLEAN;
          case "ByteType" -> BYTE;
          case "ShortType" -> SHORT;
          case "IntegerType" -> INT;
          case "LongType" -> LONG;
          case "FloatType" -> FLOAT;
          case "DoubleType" -> DOUBLE;
          case "DecimalType" -> DECIMAL;
          case "CharType", "VarcharType" -> STRING;
          case "BinaryType" -> BINARY;
          case "DateType" -> DATE;
          case "TimestampType", "TimestampNTZType" -> TIMESTAMP;
          case "TimeType" -> TIME;
          case "DayTimeIntervalType" -> DAY_TIME_INTERVAL;
          case "YearMonthIntervalType" -> YEAR_MONTH_INTERVAL;
          case "CalendarIntervalType" -> CALENDAR_INTERVAL;
          case "ArrayType" -> ARRAY;
          case "MapType" -> MAP;
          case "StructType" -> STRUCT;
          case "TimestampLTZNanosType", "TimestampNTZNanosType" -> NANOSECOND_TIMESTAMP;
          case "VariantType" -> VARIANT;
          case "GeometryType", "GeographyType" -> SPATIAL;
          default -> null;
        });
  }
}
