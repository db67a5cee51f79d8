/** A fast hash with a proven collision bound and one value on every machine. */
module widehash {
  exports widehash;
}
