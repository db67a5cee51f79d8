/**
 * The arithmetic and the encodings, under the names that {@code docs/spec} gives them. It is public
 * only so that the Spark module can reach it, and may change in any release.
 */
package widehash.internal;
