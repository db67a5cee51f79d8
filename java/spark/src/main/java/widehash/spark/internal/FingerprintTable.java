package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.BinaryType;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.functions.AggregateFunction;
import org.apache.spark.sql.types.StructType;
import widehash.Hash128;
import widehash.internal.KeyMaterial;
import widehash.internal.UnorderedFold;

/**
 * A table's fingerprint in any order. A partition's state is one number, as two words: Spark reads
 * a state with its own class loader, which knows no class of this jar.
 */
public final class FingerprintTable extends Bound implements AggregateFunction<long[], byte[]> {
  private static final long serialVersionUID = 1;

  private final RowEncoder rows;
  private final String[] labels;

  FingerprintTable(KeyMaterial key, StructType row) {
    super("fingerprint_table", key, BinaryType, row);
    rows = new RowEncoder(row);
    labels = row.fieldNames();
  }

  @Override
  public long[] newAggregationState() {
    return stateOf(UnorderedFold.EMPTY);
  }

  @Override
  public long[] update(long[] state, InternalRow arguments) {
    return stateOf(foldOf(state).with(key, rows.encode(arguments.getStruct(0, labels.length))));
  }

  @Override
  public long[] merge(long[] left, long[] right) {
    return stateOf(foldOf(left).merge(foldOf(right)));
  }

  @Override
  public byte[] produceResult(long[] state) {
    UnorderedFold whole = foldOf(state).withHeader(key, labels);
    return new Hash128(whole.high(), whole.low()).toBytes();
  }

  private static long[] stateOf(UnorderedFold fold) {
    return new long[] {fold.high(), fold.low()};
  }

  private static UnorderedFold foldOf(long[] state) {
    return new UnorderedFold(state[0], state[1]);
  }
}
