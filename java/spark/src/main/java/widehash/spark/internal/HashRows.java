package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.LongType;

import java.util.Arrays;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.StructType;
import widehash.internal.KeyMaterial;

/** A row's hash, from a struct. */
public final class HashRows extends Bound implements ScalarFunction<Long> {
  private static final long serialVersionUID = 1;

  private final HashCell[] cells;

  HashRows(KeyMaterial key, StructType row) {
    super("hash_rows", key, LongType, row);
    cells =
        Arrays.stream(row.fields())
            .map(field -> new HashCell(key, field.name(), field.dataType()))
            .toArray(HashCell[]::new);
    if (cells.length == 0) {
      throw new UnsupportedOperationException("a row needs at least one column");
    }
  }

  public long invoke(InternalRow row) {
    long[] hashes = new long[cells.length];
    if (row instanceof GenericInternalRow boxed) {
      // What `struct(...)` makes.
      Object[] values = boxed.values();
      for (int i = 0; i < cells.length; i++) {
        hashes[i] = cells[i].of(values[i]);
      }
    } else {
      for (int i = 0; i < cells.length; i++) {
        hashes[i] = cells[i].of(row, i);
      }
    }
    return key.rowHash(hashes);
  }
}
