//! The CRCs against their definitions, and the linearity that makes them no defence.

#![cfg(feature = "crc")]

mod common;

use std::io;

use common::random_bytes;
use crc_fast::CrcAlgorithm;
use widehash::crc::{Crc32, Crc32c, Crc64, Crc64Nvme, crc32, crc32c, crc64, crc64nvme};

/// The definition of a reflected CRC that starts from all ones and ends inverted.
fn bit_by_bit(polynomial: u64, bits: u32, input: &[u8]) -> u64 {
    let ones = u64::MAX >> (64 - bits);
    let reflected = polynomial.reverse_bits() >> (64 - bits);
    let shift = |crc: u64, _| crc >> 1 ^ if crc & 1 == 1 { reflected } else { 0 };
    input.iter().fold(ones, |crc, &byte| (0..8).fold(crc ^ u64::from(byte), shift)) ^ ones
}

fn flipped(message: &[u8], bits: u128) -> Vec<u8> {
    let mask = bits.to_le_bytes().into_iter().chain(std::iter::repeat(0));
    message.iter().zip(mask).map(|(byte, mask)| byte ^ mask).collect()
}

/// Bits whose flips cancel. Any 65 changes to a 64-bit CRC are dependent; elimination finds how.
fn cancelling_bits(crc: impl Fn(&[u8]) -> u64, len: usize) -> u128 {
    let zeros = vec![0; len];
    let mut basis: Vec<(u64, u128)> = Vec::new();
    for mut bits in (0..=64).map(|bit| 1u128 << bit) {
        let mut change = crc(&flipped(&zeros, bits)) ^ crc(&zeros);
        for &(known_change, known_bits) in &basis {
            if change ^ known_change < change {
                change ^= known_change;
                bits ^= known_bits;
            }
        }
        if change == 0 {
            return bits;
        }
        basis.push((change, bits));
    }
    panic!("65 vectors of 64 bits were independent");
}

macro_rules! tests {
    ($crc:ident, $stream:ident, $peer:ident, $bits:literal, $polynomial:literal, $check:literal) => {
        mod $crc {
            use super::*;

            #[test]
            fn gives_the_standard_check_value() {
                assert_eq!($crc(b"123456789"), $check);
                assert_eq!($crc(b""), 0);
            }

            #[test]
            fn tells_apart_strings_that_differ_in_the_last_letter() {
                assert_ne!($crc(b"Aaaaaaaaaa"), $crc(b"Aaaaaaaaab"));
            }

            #[test]
            fn equals_the_definition_at_any_length_and_alignment() {
                let bytes = random_bytes(1, 70_000);
                for len in (0..600).chain([1023, 1024, 4097, 65_537]) {
                    let input = &bytes[len % 67..][..len];
                    let expected = bit_by_bit($polynomial, $bits, input);
                    assert_eq!(u64::from($crc(input)), expected, "{len} bytes");
                }
            }

            #[test]
            fn a_stream_equals_one_shot_at_every_split() {
                let input = random_bytes(2, 520);
                let mut stream = $stream::default();
                for split in 0..=input.len() {
                    let (head, rest) = input.split_at(split);
                    stream.reset();
                    stream.update(head);
                    assert_eq!(stream.finish(), $crc(head));
                    stream.update(&[]);
                    let mut copy = stream.clone();
                    io::copy(&mut { rest }, &mut copy).unwrap();
                    assert_eq!(copy.finish(), $crc(&input), "split at {split}");
                    assert_eq!(stream.finish(), $crc(head));
                }
            }

            #[test]
            fn resuming_and_combining_equal_one_shot_at_every_split() {
                let input = random_bytes(3, 520);
                for split in 0..=input.len() {
                    let (head, rest) = input.split_at(split);
                    let mut resumed = $stream::resume($crc(head));
                    assert_eq!(resumed.finish(), $crc(head));
                    resumed.update(rest);
                    let combined = $stream::combine($crc(head), $crc(rest), rest.len() as u64);
                    assert_eq!([resumed.finish(), combined], [$crc(&input); 2], "at {split}");
                    resumed.reset();
                    assert_eq!(resumed.finish(), $crc(b""));
                }
            }

            #[test]
            fn combining_equals_the_matrix_method_at_lengths_too_long_to_hash() {
                let (first, second) = ($crc(b"first"), $crc(b"second"));
                for len in [(1 << 32) - 1, 1 << 32, (5 << 40) + 12_345, 1 << 63, u64::MAX] {
                    let peer = CrcAlgorithm::$peer;
                    let expected =
                        crc_fast::checksum_combine(peer, first.into(), second.into(), len);
                    assert_eq!(u64::from($stream::combine(first, second, len)), expected, "{len}");
                }
            }

            #[test]
            fn linearity_gives_a_collision_for_any_message() {
                let message = b"pay 100 to account 12345678";
                let bits = cancelling_bits(|input| $crc(input).into(), message.len());
                let forged = flipped(message, bits);
                assert_ne!(forged, message);
                assert_eq!($crc(&forged), $crc(message));
            }
        }
    };
}

tests!(crc32, Crc32, Crc32IsoHdlc, 32, 0x04c1_1db7, 0xcbf4_3926);
tests!(crc32c, Crc32c, Crc32Iscsi, 32, 0x1edc_6f41, 0xe306_9283);
tests!(crc64, Crc64, Crc64Xz, 64, 0x42f0_e1eb_a9ea_3693, 0x995d_c9bb_df19_39fa);
tests!(crc64nvme, Crc64Nvme, Crc64Nvme, 64, 0xad93_d235_94c9_3659, 0xae8b_1486_0a79_9888);
