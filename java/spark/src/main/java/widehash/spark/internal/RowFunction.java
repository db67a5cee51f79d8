package widehash.spark.internal;

import static org.apache.spark.sql.types.DataTypes.ByteType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.ShortType;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.connector.catalog.functions.BoundFunction;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import widehash.internal.KeyMaterial;

/** The functions that SQL calls. Each takes its row as one struct. */
public enum RowFunction {
  HASH_ROWS("", "the row's hash, as a long"),
  BUCKET_ROWS(", count", "the row's bucket, as a long from 0 to count - 1"),
  FINGERPRINT_ROWS("", "the row's fingerprint, as 16 bytes"),
  FINGERPRINT_TABLE("", "an aggregate: the fingerprint of the rows in any order, as 16 bytes");

  private static final List<DataType> COUNTS = List.of(ByteType, ShortType, IntegerType, LongType);

  private final String usage;
  private final String result;

  RowFunction(String furtherArguments, String result) {
    usage = sqlName() + "(struct(column, ...)" + furtherArguments + ")";
    this.result = result;
  }

  public static Optional<RowFunction> named(String name) {
    return Arrays.stream(values()).filter(each -> each.name().equalsIgnoreCase(name)).findAny();
  }

  public String sqlName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public UnboundFunction under(KeyMaterial key) {
    return new Unbound(sqlName(), usage + " - " + result, arguments -> bind(key, arguments));
  }

  private BoundFunction bind(KeyMaterial key, StructType arguments) {
    DataType[] types = CellType.typesOf(arguments);
    boolean restFits =
        this == BUCKET_ROWS ? types.length == 2 && COUNTS.contains(types[1]) : types.length == 1;
    // A struct that can be null is refused, since `invoke` may get an earlier row in its place.
    if (!restFits || arguments.fields()[0].nullable() || !(types[0] instanceof StructType row)) {
      throw new UnsupportedOperationException("call it as " + usage);
    }
    return switch (this) {
      case HASH_ROWS -> new HashRows(key, row);
      case BUCKET_ROWS -> new BucketRows(key, row);
      case FINGERPRINT_ROWS -> new FingerprintRows(key, row);
      case FINGERPRINT_TABLE -> new FingerprintTable(key, row);
    };
  }
}
