package widehash.spark.internal;

import org.apache.spark.sql.connector.catalog.functions.BoundFunction;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.types.StructType;

/** A function before Spark knows its arguments' types. */
final class Unbound implements UnboundFunction {
  private static final long serialVersionUID = 1;

  interface Binder {
    /** Spark makes an {@code UnsupportedOperationException} from here into an analysis error. */
    BoundFunction bind(StructType arguments);
  }

  private final String name;
  private final String description;
  private final transient Binder binder;

  Unbound(String name, String description, Binder binder) {
    this.name = name;
    this.description = description;
    this.binder = binder;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public BoundFunction bind(StructType arguments) {
    return binder.bind(arguments);
  }
}
