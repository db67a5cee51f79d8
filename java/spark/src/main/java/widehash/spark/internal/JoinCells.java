package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.LongType;

import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.DataType;
import widehash.internal.KeyMaterial;

/**
 * A row's hash, from those of its two or more cells. Over two, a count leads and padding follows.
 */
public final class JoinCells extends Bound implements ScalarFunction<Long> {
  public static final int MAX_CELLS = 16;

  private static final long serialVersionUID = 1;

  JoinCells(KeyMaterial key, DataType[] types) {
    super("join_cells", key, LongType, types);
  }

  /** How many hashes the {@code invoke} for so many cells takes. */
  static int padded(int cells) {
    return cells <= 4 ? 4 : MAX_CELLS;
  }

  public long invoke(long c0, long c1) {
    return key.high.hash(c0, c1);
  }

  public long invoke(int count, long c0, long c1, long c2, long c3) {
    return key.high.hash(new long[] {c0, c1, c2, c3}, count);
  }

  public long invoke(
      int count,
      long c0,
      long c1,
      long c2,
      long c3,
      long c4,
      long c5,
      long c6,
      long c7,
      long c8,
      long c9,
      long c10,
      long c11,
      long c12,
      long c13,
      long c14,
      long c15) {
    return key.high.hash(
        new long[] {c0, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12, c13, c14, c15}, count);
  }
}
