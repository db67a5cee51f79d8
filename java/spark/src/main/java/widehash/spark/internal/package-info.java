/** What Spark's generated code calls, and so must be public. It may change in any release. */
package widehash.spark.internal;
