package widehash.spark.internal;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import widehash.internal.Encoder;

/** Encodes a row for its fingerprint. */
final class RowEncoder implements Serializable {
  private static final long serialVersionUID = 1;

  private final CellType[] cells;

  RowEncoder(StructType row) {
    cells =
        Arrays.stream(row.fields())
            .map(field -> CellType.of(field.name(), field.dataType(), true))
            .toArray(CellType[]::new);
  }

  Encoder encode(InternalRow row) {
    Encoder out = Encoder.forFingerprint(16 * cells.length + 64);
    int opened = out.open(Encoder.LIST);
    for (int i = 0; i < cells.length; i++) {
      cells[i].put(out, row, i);
    }
    out.close(opened);
    return out;
  }
}
