package widehash.spark.internal;

import static org.apache.spark.sql.functions.call_function;
import static org.apache.spark.sql.functions.lit;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import widehash.Key;
import widehash.internal.KeyMaterial;
import widehash.internal.SavedKey;

/**
 * Makes the calls behind {@code Functions}, and finds their functions for the catalog. A call's
 * namespace is a token for its key, which stays in the driver's memory: as a session's setting, it
 * would reach the event log.
 */
public final class ColumnCalls {
  public static final String CATALOG = "widehash_columns";

  private static final String HASH_CELL = "hash_cell";
  private static final String JOIN_CELLS = "join_cells";
  private static final String BUCKET_OF = "bucket_of";

  /** Gives one key one token, which tells nothing of it. */
  private static final Key TOKEN_KEY = Key.random();

  private static final Map<String, KeyMaterial> KEYS = new ConcurrentHashMap<>();

  private final String namespace;

  public ColumnCalls(Key key) {
    byte[] saved = key.toBytes();
    String token = "key_" + TOKEN_KEY.hash128(saved);
    KEYS.computeIfAbsent(token, absent -> SavedKey.load(saved));
    namespace = CATALOG + "." + token + ".";
  }

  public Column of(RowFunction function, Column row) {
    return call_function(namespace + function.sqlName(), row);
  }

  /** The namespace also carries the column's name, since Spark tells a function only types. */
  public Column hashCell(Column column, String name) {
    return call_function(namespace + "`" + name + "`." + HASH_CELL, column.isNull(), column);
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

  /** The identifier has a namespace. */
  public static Optional<UnboundFunction> find(Identifier id) {
    String[] namespace = id.namespace();
    String column = namespace[namespace.length - 1];
    return Optional.ofNullable(KEYS.get(namespace[0])).flatMap(key -> find(id.name(), key, column));
  }

  private static Optional<UnboundFunction> find(String name, KeyMaterial key, String column) {
    Unbound.Binder binder =
        switch (name) {
          case HASH_CELL -> given -> new HashCell(key, column, given.fields()[1].dataType());
          case JOIN_CELLS -> given -> new JoinCells(key, CellType.typesOf(given));
          case BUCKET_OF -> given -> new BucketOf(key);
          default -> null;
        };
    return binder == null
        ? RowFunction.named(name).map(function -> function.under(key))
        : Optional.of(new Unbound(name, "", binder));
  }
}
