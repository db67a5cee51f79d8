package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.LongType;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import widehash.internal.Cells;
import widehash.internal.Encoder;
import widehash.internal.KeyMaterial;

/**
 * A cell's hash. Spark takes {@link #produceResult} for a type that no {@code invoke} has.
 *
 * <p>For a null of a primitive type, Spark skips the call and gives null. For another null,
 * generated code may pass what an earlier row left in its variable: hence {@code isNull}.
 */
public final class HashCell extends Bound implements ScalarFunction<Long> {
  private static final long serialVersionUID = 1;

  /** A count up to this fits a word in any unit that a {@code long} column has. */
  private static final long ALWAYS_A_WORD = Long.MAX_VALUE / 1000;

  private final CellType type;
  private final boolean isMonths;
  private final long unit;
  private final long classKey;

  HashCell(KeyMaterial key, String column, DataType type) {
    super("hash_cell", key, LongType, BooleanType, type);
    this.type = CellType.of(column, type, false);
    Kind kind = this.type.kind;
    isMonths = kind == Kind.YEAR_MONTH_INTERVAL;
    unit = kind.unit;
    classKey = Cells.classKey(key.low, kind.itsClass);
  }

  public long invoke(boolean isNull, boolean value) {
    return Cells.ofWord(key.low, Cells.BOOLEAN, value ? 1 : 0);
  }

  public long invoke(boolean isNull, byte value) {
    return Cells.ofWord(classKey, value);
  }

  public long invoke(boolean isNull, short value) {
    return Cells.ofWord(classKey, value);
  }

  public long invoke(boolean isNull, int value) {
    return isMonths ? byEncoding(value) : Cells.ofWord(classKey, value * unit);
  }

  public long invoke(boolean isNull, long value) {
    return unit == 1 || (value >= -ALWAYS_A_WORD && value <= ALWAYS_A_WORD)
        ? Cells.ofWord(classKey, value * unit)
        : byEncoding(value);
  }

  public long invoke(boolean isNull, float value) {
    return Cells.ofDouble(key.low, value);
  }

  public long invoke(boolean isNull, double value) {
    return Cells.ofDouble(key.low, value);
  }

  public long invoke(boolean isNull, Decimal value) {
    return isNull ? Cells.NULL_HASH : Leaves.hash(key.low, value);
  }

  public long invoke(boolean isNull, UTF8String value) {
    return isNull ? Cells.NULL_HASH : Leaves.hash(key.low, value);
  }

  public long invoke(boolean isNull, byte[] value) {
    return isNull ? Cells.NULL_HASH : Leaves.hash(key.low, value);
  }

  public long invoke(boolean isNull, ArrayData value) {
    return isNull ? Cells.NULL_HASH : byEncoding(value);
  }

  public long invoke(boolean isNull, MapData value) {
    return isNull ? Cells.NULL_HASH : byEncoding(value);
  }

  public long invoke(boolean isNull, InternalRow value) {
    return isNull ? Cells.NULL_HASH : byEncoding(value);
  }

  @Override
  public Long produceResult(InternalRow arguments) {
    return of(arguments, 1);
  }

  /** The value is boxed, or null. */
  long of(Object value) {
    if (value instanceof UTF8String text) {
      return invoke(false, text);
    } else if (value instanceof Long count) {
      return invoke(false, count.longValue());
    } else if (value instanceof Integer count) {
      return invoke(false, count.intValue());
    } else if (value instanceof Decimal number) {
      return invoke(false, number);
    } else if (value instanceof Double number) {
      return invoke(false, number.doubleValue());
    }
    return byEncoding(value);
  }

  long of(InternalRow row, int i) {
    return row.isNullAt(i) ? Cells.NULL_HASH : of(row.get(i, type.type));
  }

  private long byEncoding(Object value) {
    if (value == null) {
      return Cells.NULL_HASH;
    }
    Encoder out = Encoder.forCell();
    type.put(out, new GenericInternalRow(new Object[] {value}), 0);
    return out.cellHash(key.low);
  }
}
