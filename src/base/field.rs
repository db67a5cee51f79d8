//! Arithmetic modulo the prime 2^127 − 1, for the polynomial over chunks.

use super::layout::split;

pub(crate) const PRIME: u128 = (1 << 127) - 1;

#[inline(always)]
const fn reduce(value: u128) -> u128 {
    let folded = (value & PRIME) + (value >> 127);
    if folded >= PRIME { folded - PRIME } else { folded }
}

/// Both arguments are below 2^127, here and in `multiply`.
#[inline(always)]
pub(crate) const fn add(a: u128, b: u128) -> u128 {
    reduce(a + b)
}

/// Inlined, since a call at the end of each chunk would spill the kernel's vectors.
#[inline(always)]
pub(crate) const fn multiply(a: u128, b: u128) -> u128 {
    let ([a0, a1], [b0, b1]) = (split(a), split(b));
    let (a0, a1, b0, b1) = (a0 as u128, a1 as u128, b0 as u128, b1 as u128);
    // a1 and b1 have 63 bits, so this sum fits.
    let middle = a0 * b1 + a1 * b0;
    let (low, carry) = (a0 * b0).overflowing_add(middle << 64);
    let high = a1 * b1 + (middle >> 64) + carry as u128;
    // The product is below 2^254, and 2^127 is 1 in the field.
    add(low & PRIME, high << 1 | low >> 127)
}

/// One step of Horner's rule: takes in a full chunk's sum.
#[inline(always)]
pub(crate) const fn absorb(polynomial: u128, chunk_sum: u128, point: u128) -> u128 {
    multiply(add(polynomial, chunk_sum % (1 << 126)), point)
}

pub(crate) const fn power(mut base: u128, mut exponent: u64) -> u128 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = multiply(result, base);
        }
        base = multiply(base, base);
        exponent >>= 1;
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDGES: [u128; 8] = [0, 1, 2, (1 << 64) - 1, 1 << 64, 1 << 126, PRIME - 2, PRIME - 1];

    #[test]
    fn results_are_fully_reduced_at_the_edges() {
        for a in EDGES {
            for b in EDGES {
                assert_eq!(add(a, b), (a + b) % PRIME);
                let bits = (0..127).rev().map(|bit| b >> bit & 1);
                let product = bits.fold(0, |sum, bit| (2 * sum % PRIME + bit * a) % PRIME);
                assert_eq!(multiply(a, b), product, "{a} × {b}");
            }
        }
    }

    #[test]
    fn powers_of_two_rotate() {
        for exponent in [0, 1, 126, 127, 128, 1 << 50, u64::MAX] {
            assert_eq!(power(2, exponent), 1 << (exponent % 127));
        }
    }
}
