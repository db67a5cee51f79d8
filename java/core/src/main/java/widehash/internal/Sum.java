package widehash.internal;

/** A running sum mod 2^128. */
final class Sum {
  long low;
  long high;

  Sum(long low, long high) {
    this.low = low;
    this.high = high;
  }

  void addProduct(long a, long b) {
    long product = a * b;
    long sum = low + product;
    high += Words.multiplyHigh(a, b) + Words.carry(low, product, sum);
    low = sum;
  }
}
