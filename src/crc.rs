//! CRC-32, CRC-32C, CRC-64 and CRC-64/NVME, for formats and protocols that name them.
//!
//! A CRC of `w` bits catches every error that is confined to `w` consecutive bits. It is no defence
//! against a chosen change, since it has no key and is linear: for inputs of one length,
//! `crc(a ^ b ^ c) == crc(a) ^ crc(b) ^ crc(c)`. So anyone can solve for a collision, and no
//! collision bound holds.
//!
//! | Function | Streaming type | Catalogue name | Of `b"123456789"` |
//! |---|---|---|---|
//! | [`crc32`] | [`Crc32`] | CRC-32/ISO-HDLC | `0xcbf43926` |
//! | [`crc32c`] | [`Crc32c`] | CRC-32/ISCSI (Castagnoli) | `0xe3069283` |
//! | [`crc64`] | [`Crc64`] | CRC-64/XZ | `0x995dc9bbdf1939fa` |
//! | [`crc64nvme`] | [`Crc64Nvme`] | CRC-64/NVME | `0xae8b14860a799888` |
//!
//! A CRC's value is its whole state. So each streaming type can go on from a stored value
//! ([`Crc32::resume`]), and join the values of two parts without their bytes ([`Crc32::combine`]),
//! as an object store does for an upload in parts.
//!
//! The crate `crc-fast` reads the input, with instructions that it picks at run time.

use core::fmt;
use std::io;

use crc_fast::{CrcAlgorithm, Digest};

/// The CRC-32 of zip, gzip, PNG and Ethernet (ISO-HDLC).
///
/// ```
/// assert_eq!(widehash::crc::crc32(b"123456789"), 0xcbf4_3926);
/// ```
#[inline]
#[must_use]
pub fn crc32(input: &[u8]) -> u32 {
    crc_fast::crc32_iso_hdlc(input)
}

/// The CRC-32C of iSCSI, SCTP and ext4 (Castagnoli).
///
/// ```
/// assert_eq!(widehash::crc::crc32c(b"123456789"), 0xe306_9283);
/// ```
#[inline]
#[must_use]
pub fn crc32c(input: &[u8]) -> u32 {
    crc_fast::crc32_iscsi(input)
}

/// The CRC-64 of xz.
///
/// ```
/// assert_eq!(widehash::crc::crc64(b"123456789"), 0x995d_c9bb_df19_39fa);
/// ```
#[inline]
#[must_use]
pub fn crc64(input: &[u8]) -> u64 {
    crc_fast::checksum(CrcAlgorithm::Crc64Xz, input)
}

/// The CRC-64 of NVMe and of Amazon S3, which shows it as the Base64 of its big-endian bytes.
///
/// ```
/// assert_eq!(widehash::crc::crc64nvme(b"123456789"), 0xae8b_1486_0a79_9888);
/// ```
#[inline]
#[must_use]
pub fn crc64nvme(input: &[u8]) -> u64 {
    crc_fast::crc64_nvme(input)
}

/// Arithmetic modulo a CRC's polynomial. As in the CRC's value, the top bit stands for `x^0`.
///
/// `crc-fast` combines values too, but squares a matrix at run time for each bit of the length.
struct Modulus {
    /// Without its leading term.
    polynomial: u64,
    one: u64,
    /// At `k` is `x^(8 · 2^k)`, the factor by which `2^k` more bytes move a value.
    byte_powers: [u64; 64],
}

impl Modulus {
    /// `polynomial` is written as catalogues do, with `x^0` in the lowest bit.
    const fn new(polynomial: u64, bits: u32) -> Self {
        let (polynomial, one) = (polynomial.reverse_bits() >> (64 - bits), 1 << (bits - 1));
        let mut modulus = Self { polynomial, one, byte_powers: [one >> 8; 64] };
        let mut k = 1;
        while k < 64 {
            let root = modulus.byte_powers[k - 1];
            modulus.byte_powers[k] = modulus.multiply(root, root);
            k += 1;
        }
        modulus
    }

    const fn multiply(&self, a: u64, mut b: u64) -> u64 {
        let (mut product, mut term) = (0, self.one);
        while term != 0 {
            product ^= if a & term != 0 { b } else { 0 };
            b = b >> 1 ^ if b & 1 != 0 { self.polynomial } else { 0 };
            term >>= 1;
        }
        product
    }

    /// `value · x^(8 · bytes)`.
    const fn shift(&self, mut value: u64, mut bytes: u64) -> u64 {
        while bytes != 0 {
            value = self.multiply(value, self.byte_powers[bytes.trailing_zeros() as usize]);
            bytes &= bytes - 1;
        }
        value
    }
}

macro_rules! streaming_type {
    ($name:ident, $function:ident, $output:ty, $algorithm:ident, $polynomial:literal) => {
        #[doc = concat!("[`", stringify!($function), "`] of input that arrives in parts.")]
        ///
        /// ```
        #[doc = concat!("use widehash::crc::{", stringify!($name, $function), "};")]
        ///
        #[doc = concat!("let mut crc = ", stringify!($name), "::new();")]
        /// crc.update(b"hello, ");
        /// crc.update(b"world");
        #[doc = concat!("assert_eq!(crc.finish(), ", stringify!($function), "(b\"hello, world\"));")]
        /// ```
        #[derive(Clone)]
        pub struct $name(Digest);

        impl $name {
            /// Starts with no input.
            #[inline]
            #[must_use]
            pub fn new() -> Self {
                Self(Digest::new(CrcAlgorithm::$algorithm))
            }

            /// Goes on after input whose CRC is `value`.
            ///
            /// ```
            #[doc = concat!("use widehash::crc::{", stringify!($name, $function), "};")]
            ///
            #[doc = concat!("let stored = ", stringify!($function), "(b\"hello, \");")]
            #[doc = concat!("let mut crc = ", stringify!($name), "::resume(stored);")]
            /// crc.update(b"world");
            #[doc = concat!("assert_eq!(crc.finish(), ", stringify!($function), "(b\"hello, world\"));")]
            /// ```
            #[inline]
            #[must_use]
            pub fn resume(value: $output) -> Self {
                Self(Digest::new_with_init_state(CrcAlgorithm::$algorithm, (!value).into()))
            }

            /// The CRC of two parts laid end to end, from the CRC of each and the second's length
            /// in bytes. It takes one multiplication for each bit that is set in that length.
            ///
            /// ```
            #[doc = concat!("use widehash::crc::{", stringify!($name, $function), "};")]
            ///
            #[doc = concat!("let [first, second] = [&b\"hello, \"[..], b\"world\"].map(", stringify!($function), ");")]
            #[doc = concat!("assert_eq!(", stringify!($name), "::combine(first, second, 5), ", stringify!($function), "(b\"hello, world\"));")]
            /// ```
            #[must_use]
            pub const fn combine(first: $output, second: $output, second_len: u64) -> $output {
                const MODULUS: &Modulus = &Modulus::new($polynomial, <$output>::BITS);
                // The ones that end the first part cancel those that start the second.
                MODULUS.shift(first as u64, second_len) as $output ^ second
            }

            /// Appends `input`.
            #[inline]
            pub fn update(&mut self, input: &[u8]) {
                self.0.update(input);
            }

            /// The CRC of the input so far. More can be appended afterwards.
            #[inline]
            #[must_use]
            pub fn finish(&self) -> $output {
                self.0.finalize() as $output
            }

            /// Forgets the input, and any value that it was resumed from.
            #[inline]
            pub fn reset(&mut self) {
                self.0.reset();
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({:#x})", stringify!($name), self.finish())
            }
        }

        impl io::Write for $name {
            fn write(&mut self, input: &[u8]) -> io::Result<usize> {
                self.update(input);
                Ok(input.len())
            }

            fn flush(&mut self) -> io::Result<()> {
                Ok(())
            }
        }
    };
}

streaming_type!(Crc32, crc32, u32, Crc32IsoHdlc, 0x04c1_1db7);
streaming_type!(Crc32c, crc32c, u32, Crc32Iscsi, 0x1edc_6f41);
streaming_type!(Crc64, crc64, u64, Crc64Xz, 0x42f0_e1eb_a9ea_3693);
streaming_type!(Crc64Nvme, crc64nvme, u64, Crc64Nvme, 0xad93_d235_94c9_3659);
