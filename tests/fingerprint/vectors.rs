//! The vectors, which an implementation from the spec alone made.

use widehash::binding::{Encoder, Leaf, table_with_header};
use widehash::{Key, Set};

use serde::{Serialize, Serializer};

/// A value in the notation of the vectors.
enum Written<'a> {
    Leaf(&'a str),
    Nested(&'a str, Vec<Written<'a>>),
}

fn parse<'a>(tokens: &mut dyn Iterator<Item = &'a str>) -> Vec<Written<'a>> {
    let mut values = Vec::new();
    while let Some(token) = tokens.next().filter(|token| !"])}>".contains(token)) {
        let is_nested = token == "table(" || "[{<".contains(token);
        values.push(if is_nested {
            Written::Nested(token, parse(tokens))
        } else {
            Written::Leaf(token)
        });
    }
    values
}

fn bytes_of(token: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&token[at..at + 2], 16).unwrap();
    (1..token.len()).step_by(2).map(byte).collect()
}

fn float_of(kind: &str, hex: &str) -> f64 {
    let bits = u64::from_str_radix(hex, 16).unwrap();
    let (sign, fraction) = (if bits >> 15 == 0 { 1.0 } else { -1.0 }, (bits % 1024) as f64);
    match (kind, bits >> 10 & 31) {
        ("f64", _) => f64::from_bits(bits),
        ("f32", _) => f32::from_bits(bits as u32).into(),
        (_, 0) => sign * fraction / f64::from(1 << 24),
        (_, 31) if fraction == 0.0 => sign * f64::INFINITY,
        (_, 31) => f64::NAN,
        (_, exponent) => sign * (1024.0 + fraction) * f64::from(1 << exponent) / f64::from(1 << 25),
    }
}

impl Written<'_> {
    /// As the Python package drives the encoder. It has no marks, so those give nothing.
    fn encode(&self, encoder: &mut Encoder<'_>) -> Option<()> {
        match self {
            Self::Nested(kind @ ("[" | "table("), items) => {
                if *kind == "[" {
                    encoder.open_list()
                } else {
                    encoder.open_table()
                }
                items.iter().try_for_each(|item| item.encode(encoder))?;
                encoder.close();
            }
            Self::Nested(kind, items) => {
                let is_map = *kind == "{";
                let sorted = if is_map { encoder.open_map() } else { encoder.open_set() };
                for entry in items.chunks(1 + usize::from(is_map)) {
                    encoder.start_entry();
                    entry.iter().try_for_each(|item| item.encode(encoder))?;
                }
                encoder.close_sorted(sorted);
            }
            Self::Leaf(token) if token.starts_with('x') => {
                encoder.leaf(Leaf::string(&bytes_of(token)));
            }
            Self::Leaf(token) => match token.split(':').collect::<Vec<_>>()[..] {
                ["mark", _] => return None,
                ["int", digits] => encoder.digits(digits, 0).unwrap(),
                ["decimal", digits, scale] => {
                    encoder.digits(digits, -scale.parse::<i128>().unwrap()).unwrap();
                }
                ref parts => encoder.leaf(fixed_leaf(parts)),
            },
        }
        Some(())
    }

    fn fingerprint(&self, key: &Key) -> Option<u128> {
        let mut encoder = Encoder::for_fingerprint(key);
        let encoded = self.encode(&mut encoder).map(|()| encoder.fingerprint());
        let serialized = key.fingerprint(self).ok();
        assert!(encoded.zip(serialized).is_none_or(|(a, b)| a == b), "the two routes differ");
        encoded.or(serialized)
    }
}

fn fixed_leaf(parts: &[&str]) -> Leaf<'static> {
    let nanoseconds = |count: &str, unit| {
        let place = ["ns", "us", "ms", "s"].iter().position(|&each| each == unit).unwrap();
        count.parse::<i128>().unwrap() * 1000i128.pow(place as u32)
    };
    match *parts {
        ["null"] => Leaf::null(),
        [value @ ("false" | "true")] => Leaf::boolean(value == "true"),
        ["instant", count, unit] => Leaf::instant(nanoseconds(count, unit)),
        ["time", count, unit] => Leaf::time(nanoseconds(count, unit)),
        ["duration", count, unit] => Leaf::duration(nanoseconds(count, unit)),
        ["date32", days] => Leaf::date(days.parse::<i64>().unwrap() * 86_400_000),
        ["date64", milliseconds] => Leaf::date(milliseconds.parse().unwrap()),
        ["interval", m, d, n] => {
            Leaf::interval(m.parse().unwrap(), d.parse().unwrap(), n.parse().unwrap())
        }
        [kind @ ("f16" | "f32" | "f64"), hex] => Leaf::float(float_of(kind, hex)),
        _ => panic!("an unknown token: {parts:?}"),
    }
}

struct Mark(u32);

impl Serialize for Mark {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.checked_sub(1).map(Mark).serialize(serializer)
    }
}

/// Fails where serde has no such type.
impl Serialize for Written<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lacking = || serde::ser::Error::custom("serde has no such type");
        match self {
            Self::Nested("[", items) => serializer.collect_seq(items),
            Self::Nested("<", items) => Set(items).serialize(serializer),
            Self::Nested("{", items) => {
                serializer.collect_map(items.chunks(2).map(|entry| (&entry[0], &entry[1])))
            }
            Self::Nested(..) => Err(lacking()),
            Self::Leaf(token) if token.starts_with('x') => {
                serializer.serialize_bytes(&bytes_of(token))
            }
            Self::Leaf(token) => match token.split_once(':').unwrap_or((token, "")) {
                ("null", _) => serializer.serialize_none(),
                ("false" | "true", _) => serializer.serialize_bool(*token == "true"),
                ("mark", count) => Mark(count.parse().unwrap()).serialize(serializer),
                ("int", n) => match n.parse() {
                    Ok(n) => serializer.serialize_u128(n),
                    Err(_) => serializer.serialize_i128(n.parse().map_err(|_| lacking())?),
                },
                (kind @ ("f32" | "f64"), hex) => serializer.serialize_f64(float_of(kind, hex)),
                _ => Err(lacking()),
            },
        }
    }
}

fn of_table(key: &Key, table: Written<'_>, is_ordered: bool) -> Option<u128> {
    let Written::Nested(kind, mut header) = table else { panic!("this is no table") };
    let rows: Option<Vec<_>> = header.drain(1..).map(|row| row.fingerprint(key)).collect();
    let header = Written::Nested(kind, header).fingerprint(key)?;
    let mut state = table_with_header(key, header, is_ordered);
    state.add_rows(&rows?);
    Some(state.finish())
}

#[test]
fn the_vectors_hold() {
    let lines = include_str!("../data/fingerprint-vectors.txt").lines();
    let (mut checked, mut out_of_reach) = (0, 0);
    for line in lines.filter(|line| !line.starts_with('#')) {
        let tokens = &mut line.split(' ');
        let [seed, mode, expected] = [(); 3].map(|()| tokens.next().unwrap());
        let (key, value) = (Key::from_seed(seed.parse().unwrap()), parse(tokens).remove(0));
        let found = match mode {
            "value" => value.fingerprint(&key),
            _ => of_table(&key, value, mode == "ordered"),
        };
        if let Some(found) = found {
            assert_eq!(format!("{found:032x}"), expected, "{line}");
            checked += 1;
        } else {
            // No one language has both marks and dates, or marks and tables.
            assert!(line.contains("mark:"), "{line}");
            out_of_reach += 1;
        }
    }
    assert!(checked >= 200 && out_of_reach <= 5, "{checked} held; {out_of_reach} were left out");
}
