package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.LongType;

import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import widehash.internal.KeyMaterial;

/** A row's bucket, from its hash and a count. */
public final class BucketOf extends Bound implements ScalarFunction<Long> {
  private static final long serialVersionUID = 1;

  BucketOf(KeyMaterial key) {
    super("bucket_of", key, LongType, LongType, LongType);
  }

  public long invoke(long hash, long count) {
    return key.bucketOf(hash, count);
  }
}
