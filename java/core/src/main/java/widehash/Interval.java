package widehash;

/**
 * A calendar interval as a cell of a row. Its three parts never carry into each other.
 *
 * @param months whole months
 * @param days whole days
 * @param nanoseconds the rest
 */
public record Interval(int months, int days, long nanoseconds) {}
