package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.LongType;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.StructType;
import widehash.internal.KeyMaterial;

/** A row's bucket, from a struct and a count. */
public final class BucketRows extends Bound implements ScalarFunction<Long> {
  private static final long serialVersionUID = 1;

  private final HashRows hash;

  BucketRows(KeyMaterial key, StructType row) {
    super("bucket_rows", key, LongType, row, LongType);
    hash = new HashRows(key, row);
  }

  public long invoke(InternalRow row, long count) {
    return key.bucketOf(hash.invoke(row), count);
  }
}
