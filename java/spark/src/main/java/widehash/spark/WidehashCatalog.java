package widehash.spark;

import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.sql.catalyst.analysis.NoSuchFunctionException;
import org.apache.spark.sql.connector.catalog.FunctionCatalog;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import widehash.internal.KeyMaterial;
import widehash.spark.internal.ColumnCalls;
import widehash.spark.internal.RowFunction;

/**
 * The SQL functions under one key. Set {@code spark.sql.catalog.NAME} to this class, and then call
 * {@code NAME.hash_rows(struct(a, b))}.
 *
 * <p>The key is that of seed 0, unless one of these settings follows {@code
 * spark.sql.catalog.NAME.}: {@code secret-seed}, {@code secret-key} (a saved key in Base64) or
 * {@code key-file} (the path of one, on the driver).
 */
public final class WidehashCatalog implements FunctionCatalog {
  private String name;
  private KeyMaterial key;

  /** Spark calls this. */
  public WidehashCatalog() {}

  @Override
  public void initialize(String name, CaseInsensitiveStringMap settings) {
    this.name = name;
    key = KeySettings.read(name, settings);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Identifier[] listFunctions(String[] namespace) {
    return Arrays.stream(RowFunction.values())
        .filter(function -> namespace.length == 0)
        .map(function -> Identifier.of(namespace, function.sqlName()))
        .toArray(Identifier[]::new);
  }

  @Override
  public UnboundFunction loadFunction(Identifier id) throws NoSuchFunctionException {
    Optional<UnboundFunction> found =
        id.namespace().length == 0
            ? RowFunction.named(id.name()).map(function -> function.under(key))
            : ColumnCalls.find(id);
    return found.orElseThrow(() -> new NoSuchFunctionException(id));
  }
}
