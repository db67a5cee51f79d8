package widehash.spark.internal;

import java.util.Arrays;
import org.apache.spark.sql.connector.catalog.functions.BoundFunction;
import org.apache.spark.sql.types.DataType;
import widehash.internal.KeyMaterial;

/**
 * A function with its key and its arguments' types. Spark puts it in the plan as a literal: so
 * {@link #toString} is what the plan shows, and {@link #equals} tells which calls may be merged.
 *
 * <p>Generated code calls a subclass's {@code invoke}, which Spark finds by its name and types.
 */
public abstract class Bound implements BoundFunction {
  private static final long serialVersionUID = 1;

  final KeyMaterial key;
  private final String name;
  private final DataType resultType;
  private final DataType[] inputTypes;

  Bound(String name, KeyMaterial key, DataType resultType, DataType... inputTypes) {
    this.name = name;
    this.key = key;
    this.resultType = resultType;
    this.inputTypes = inputTypes;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final DataType[] inputTypes() {
    return inputTypes.clone();
  }

  @Override
  public final DataType resultType() {
    return resultType;
  }

  @Override
  public final boolean isResultNullable() {
    return false;
  }

  @Override
  public final boolean equals(Object other) {
    return other instanceof Bound that
        && name.equals(that.name)
        && Arrays.equals(inputTypes, that.inputTypes)
        && key.equals(that.key);
  }

  @Override
  public final int hashCode() {
    return name.hashCode();
  }

  @Override
  public final String toString() {
    return name;
  }
}
