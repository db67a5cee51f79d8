package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.BinaryType;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.StructType;
import widehash.Hash128;
import widehash.internal.Encoder;
import widehash.internal.KeyMaterial;

/** A row's fingerprint, from a struct. */
public final class FingerprintRows extends Bound implements ScalarFunction<byte[]> {
  private static final long serialVersionUID = 1;

  private final RowEncoder rows;

  FingerprintRows(KeyMaterial key, StructType row) {
    super("fingerprint_rows", key, BinaryType, row);
    rows = new RowEncoder(row);
  }

  public byte[] invoke(InternalRow row) {
    Encoder encoded = rows.encode(row);
    return new Hash128(encoded.fingerprint(key.high), encoded.fingerprint(key.low)).toBytes();
  }
}
