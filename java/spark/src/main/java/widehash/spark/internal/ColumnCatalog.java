package widehash.spark.internal;

import static org.apache.spark.sql.functions.call_function;
import static org.apache.spark.sql.functions.lit;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchFunctionException;
import org.apache.spark.sql.connector.catalog.FunctionCatalog;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import widehash.Key;
import widehash.internal.KeyMaterial;
import widehash.internal.SavedKey;

/**
 * The catalog behind {@code Functions}. A function's namespace is a token for its key, which stays
 * in the driver's memory: as a session's setting, it would reach the event log.
 */
public final class ColumnCatalog implements FunctionCatalog {
  private static final String NAME = "widehash_columns";
  private static final String HASH_CELL = "hash_cell";
  private static final String JOIN_CELLS = "join_cells";
  private static final String BUCKET_OF = "bucket_of";

  /** Gives one key one token, which tells nothing of it. */
  private static final Key TOKEN_KEY = Key.random();

  private static final Map<String, KeyMaterial> KEYS = new ConcurrentHashMap<>();

  /** Makes calls to the functions under one key. */
  public static final class Calls {
    private final String namespace;

    private Calls(String token) {
      namespace = NAME + "." + token + ".";
    }

    public Column of(RowFunction function, Column row) {
      return call_function(namespace + function.sqlName(), row);
    }

    /** The namespace also carries the column's name, since Spark tells a function only types. */
    public Column hashCell(Column column) {
      String quoted = "`" + column.toString().replace("`", "``") + "`.";
      return call_function(namespace + quoted + HASH_CELL, column);
    }

    /** Takes from 1 to {@link JoinCells#MAX_CELLS}. */
    public Column join(Column[] cellHashes) {
      int count = cellHashes.length;
      if (count <= 2) {
        return count == 1 ? cellHashes[0] : call_function(namespace + JOIN_CELLS, cellHashes);
      }
      Column[] arguments = new Column[1 + JoinCells.padded(count)];
      Arrays.fill(arguments, lit(0L));
      arguments[0] = lit(count);
      System.arraycopy(cellHashes, 0, arguments, 1, count);
      return call_function(namespace + JOIN_CELLS, arguments);
    }

    public Column bucketOf(Column hash, Column count) {
      return call_function(namespace + BUCKET_OF, hash, count);
    }
  }

  public static Calls callsUnder(Key key, SparkSession session) {
    byte[] saved = key.toBytes();
    String token = "key_" + TOKEN_KEY.hash128(saved);
    KEYS.computeIfAbsent(token, absent -> SavedKey.load(saved));
    session.conf().set("spark.sql.catalog." + NAME, ColumnCatalog.class.getName());
    return new Calls(token);
  }

  @Override
  public void initialize(String name, CaseInsensitiveStringMap settings) {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Identifier[] listFunctions(String[] namespace) {
    return new Identifier[0];
  }

  @Override
  public UnboundFunction loadFunction(Identifier id) throws NoSuchFunctionException {
    String[] namespace = id.namespace();
    KeyMaterial key = namespace.length == 0 ? null : KEYS.get(namespace[0]);
    if (key == null) {
      throw new NoSuchFunctionException(id);
    }
    String column = namespace[namespace.length - 1];
    return switch (id.name()) {
      case HASH_CELL -> new Unbound(HASH_CELL, "", types -> hashCell(key, column, types));
      case JOIN_CELLS -> new Unbound(JOIN_CELLS, "", types -> new JoinCells(key, types));
      case BUCKET_OF -> new Unbound(BUCKET_OF, "", types -> new BucketOf(key));
      default ->
          RowFunction.named(id.name())
              .orElseThrow(() -> new NoSuchFunctionException(id))
              .under(key);
    };
  }

  private static HashCell hashCell(KeyMaterial key, String column, DataType[] types) {
    if (types.length != 1) {
      throw new UnsupportedOperationException("`" + column + "` must be one column, or a star");
    }
    return new HashCell(key, column, types[0]);
  }
}
