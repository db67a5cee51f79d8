package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.BinaryType;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.functions.AggregateFunction;
import org.apache.spark.sql.types.StructType;
import widehash.Hash128;
import widehash.internal.KeyMaterial;
import widehash.internal.UnorderedFold;

/** A table's fingerprint in any order. A partition's state is one number. */
public final class FingerprintTable extends Bound
    implements AggregateFunction<UnorderedFold, byte[]> {
  private static final long serialVersionUID = 1;

  private final RowEncoder rows;
  private final String[] labels;

  FingerprintTable(KeyMaterial key, StructType row) {
    super("fingerprint_table", key, BinaryType, row);
    rows = new RowEncoder(row);
    labels = row.fieldNames();
  }

  @Override
  public UnorderedFold newAggregationState() {
    return UnorderedFold.EMPTY;
  }

  @Override
  public UnorderedFold update(UnorderedFold state, InternalRow arguments) {
    InternalRow row = arguments.isNullAt(0) ? null : arguments.getStruct(0, labels.length);
    return state.with(key, rows.encode(row));
  }

  @Override
  public UnorderedFold merge(UnorderedFold left, UnorderedFold right) {
    return left.merge(right);
  }

  @Override
  public byte[] produceResult(UnorderedFold state) {
    UnorderedFold whole = state.withHeader(key, labels);
    return new Hash128(whole.high(), whole.low()).toBytes();
  }
}
