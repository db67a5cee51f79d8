/**
 * widehash on Spark 3.5 and later: {@link widehash.spark.Functions} for Scala and Java, and {@link
 * widehash.spark.WidehashCatalog} for SQL.
 */
package widehash.spark;
