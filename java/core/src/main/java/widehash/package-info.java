/**
 * A fast hash with a proven collision bound, and the same values as in Rust and Python. It is not
 * cryptographic. Start at {@link widehash.Key}.
 */
package widehash;
