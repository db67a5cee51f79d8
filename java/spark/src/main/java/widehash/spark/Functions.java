package widehash.spark;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import widehash.Hash128;
import widehash.Key;
import widehash.internal.Cells;
import widehash.internal.KeyMaterial;
import widehash.spark.internal.ColumnCalls;
import widehash.spark.internal.JoinCells;
import widehash.spark.internal.RowFunction;

/**
 * Column functions with the values that a {@link Key} gives anywhere else. No result is null. A
 * column may be {@code col("*")}.
 *
 * <p>Each call adds the catalog {@code widehash_columns} to the active session, and the column is
 * for that session and its clones.
 */
public final class Functions {
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_.]+");

  private Functions() {}

  /** Returns {@link Key#hashRow} of these columns, as a long. */
  public static Column hashRows(Key key, Column... columns) {
    return named("hash", columns, rowHash(callsUnder(key, columns), columns));
  }

  /** Returns the row's bucket, as a long from 0 to {@code count - 1}, for a count under 2^32. */
  public static Column bucketRows(Key key, long count, Column... columns) {
    KeyMaterial.checkCount(count);
    ColumnCalls calls = callsUnder(key, columns);
    return named("bucket", columns, calls.bucketOf(rowHash(calls, columns), lit(count)));
  }

  /** Returns {@link Key#fingerprintRow} of these columns, as 16 bytes. */
  public static Column fingerprintRows(Key key, Column... columns) {
    Column call = callsUnder(key, columns).of(RowFunction.FINGERPRINT_ROWS, struct(columns));
    return named("fingerprint", columns, call);
  }

  /**
   * Returns an aggregate: the fingerprint, in any order, of the table of these columns, as 16
   * bytes. The columns' names count.
   */
  public static Column fingerprintTable(Key key, Column... columns) {
    Column call = callsUnder(key, columns).of(RowFunction.FINGERPRINT_TABLE, struct(columns));
    return named("fingerprint_table", columns, call);
  }

  /** Runs a job, and returns the fingerprint of the whole table, with its rows in any order. */
  public static Hash128 fingerprintTable(Key key, Dataset<?> table) {
    ColumnCalls calls = callsIn(key, table.sparkSession());
    Row result =
        table.select(calls.of(RowFunction.FINGERPRINT_TABLE, struct(functions.col("*")))).first();
    ByteBuffer bytes = ByteBuffer.wrap((byte[]) result.get(0));
    return new Hash128(bytes.getLong(0), bytes.getLong(8));
  }

  private static ColumnCalls callsUnder(Key key, Column[] columns) {
    if (columns.length == 0) {
      throw new IllegalArgumentException("columns must name at least one column");
    }
    return callsIn(key, SparkSession.active());
  }

  private static ColumnCalls callsIn(Key key, SparkSession session) {
    session.conf().set("spark.sql.catalog." + ColumnCalls.CATALOG, WidehashCatalog.class.getName());
    return new ColumnCalls(key);
  }

  /**
   * A call for each cell spares Spark a struct of boxed values for each row. It names its column
   * twice, so it is only for columns that cost nothing to evaluate.
   */
  private static Column rowHash(ColumnCalls calls, Column[] columns) {
    if (columns.length > JoinCells.MAX_CELLS
        || !Arrays.stream(columns).allMatch(Functions::isName)) {
      return calls.of(RowFunction.HASH_ROWS, struct(columns));
    }
    return calls.join(
        Arrays.stream(columns)
            .map(
                column -> coalesce(calls.hashCell(column, column.toString()), lit(Cells.NULL_HASH)))
            .toArray(Column[]::new));
  }

  /** A column tells of itself only in text. A wrong answer costs a little speed, and no more. */
  private static boolean isName(Column column) {
    return NAME.matcher(column.toString()).matches();
  }

  private static Column named(String function, Column[] columns, Column call) {
    return call.alias(
        Arrays.stream(columns)
            .map(Column::toString)
            .collect(Collectors.joining(", ", "widehash_" + function + "(", ")")));
  }
}
