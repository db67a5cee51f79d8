//! docs/spec/cells.md and fingerprints.md, cell by cell. Numbers are worked on as decimal text.

use arrow_buffer::i256;
use widehash::Key;
use widehash::reference::{hash64, hash128};

pub const INSTANT: u8 = 23;
pub const TIME: u8 = 24;
pub const DURATION: u8 = 25;

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    String(Vec<u8>),
    Boolean(bool),
    /// Digits that do not end in 0, with any sign, and a power of ten. Zero is `("0", 0)`.
    Finite(String, i32),
    NotFinite(f64),
    Date(i64),
    /// With the class of an instant, a time or a duration.
    Nanoseconds(u8, i128),
    Interval(i32, i32, i64),
    List(Vec<Value>),
    Struct(Vec<(String, Value)>),
    Map(Vec<(Value, Value)>),
}

impl Value {
    pub fn decimal(digits: impl ToString, scale: i32) -> Self {
        let digits = digits.to_string();
        match digits.trim_end_matches('0') {
            "" | "-" => Self::Finite("0".into(), 0),
            kept => Self::Finite(kept.into(), (digits.len() - kept.len()) as i32 - scale),
        }
    }

    pub fn float(value: f64) -> Self {
        if !value.is_finite() {
            return Self::NotFinite(value);
        }
        // No binary64 has more than 767 digits.
        let exact = format!("{value:.770e}").replace('.', "");
        let (digits, exponent) = exact.split_once('e').unwrap();
        Self::decimal(digits, 770 - exponent.parse::<i32>().unwrap())
    }

    fn class_and_word(&self) -> Option<(u8, u64)> {
        match *self {
            Self::Finite(ref digits, exponent) => {
                let times_ten_to = |power: u8| {
                    let zeros = usize::try_from(exponent + i32::from(power)).ok()?;
                    Some(digits.clone() + &"0".repeat(zeros))
                };
                let in_places = |d| Some((d, times_ten_to(d)?.parse::<i64>().ok()? as u64));
                let as_float = || {
                    let nearest: f64 = format!("{digits}e{exponent}").parse().unwrap();
                    matches!(Self::float(nearest), Self::Finite(m, e) if (&m, e) == (digits, exponent))
                        .then_some((20, nearest.to_bits()))
                };
                let large = || Some((19, times_ten_to(0)?.parse().ok()?));
                (0..=18).find_map(in_places).or_else(large).or_else(as_float)
            }
            Self::NotFinite(value) if value.is_nan() => Some((20, 0x7ff8_0000_0000_0000)),
            Self::NotFinite(value) => Some((20, value.to_bits())),
            Self::Boolean(value) => Some((21, value.into())),
            Self::Date(milliseconds) => Some((22, milliseconds as u64)),
            Self::Nanoseconds(class, count) => Some((class, i64::try_from(count).ok()? as u64)),
            _ => None,
        }
    }

    fn encode(&self, names_count: bool) -> Vec<u8> {
        if let Some((class, word)) = self.class_and_word() {
            return [&[class][..], &word.to_le_bytes()].concat();
        }
        let encode = |value: &Self| value.encode(names_count);
        let enclosed =
            |tag: u8, parts: Vec<Vec<u8>>| [vec![tag], parts.concat(), vec![40]].concat();
        match self {
            Self::Null => vec![32],
            Self::String(bytes) => [&[33][..], &(bytes.len() as u64).to_le_bytes(), bytes].concat(),
            Self::Finite(digits, exponent) => {
                let digits = digits.parse::<i256>().unwrap().to_le_bytes();
                [&[34][..], &digits, &(*exponent as i16).to_le_bytes()].concat()
            }
            Self::Nanoseconds(class, count) => [&[35, *class][..], &count.to_le_bytes()].concat(),
            Self::Interval(months, days, nanoseconds) => {
                let (months, days) = (months.to_le_bytes(), days.to_le_bytes());
                [&[36][..], &months, &days, &nanoseconds.to_le_bytes()].concat()
            }
            Self::List(items) => enclosed(37, items.iter().map(encode).collect()),
            Self::Struct(fields) if names_count => {
                let entry = |(name, value): (String, Self)| (Self::String(name.into()), value);
                encode(&Self::Map(fields.iter().cloned().map(entry).collect()))
            }
            Self::Struct(fields) => {
                enclosed(38, fields.iter().map(|field| encode(&field.1)).collect())
            }
            Self::Map(entries) => {
                let entry = |(key, value): &(Self, Self)| [encode(key), encode(value)].concat();
                let mut entries: Vec<_> = entries.iter().map(entry).collect();
                entries.sort();
                enclosed(39, entries)
            }
            _ => unreachable!("{self:?} has a class"),
        }
    }
}

pub struct Model {
    pub key: Key,
    k: Vec<u64>,
}

impl Model {
    pub fn new(entropy: &[u8]) -> Self {
        let k = entropy.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
        Self { key: Key::from_entropy(entropy.try_into().unwrap()), k }
    }

    fn cell_hash(&self, value: &Value) -> u64 {
        let rounds = |word: u64, multiplier: u64| {
            let word = (0..2).fold(word, |h, _| (h ^ h >> 32).wrapping_mul(multiplier));
            word ^ word >> 32
        };
        let finalise = |word| rounds(word, 0xd6e8_feb8_6659_fd93);
        let undo_finalise = |hash| rounds(hash, 0xcfee_444d_8b59_a89b);
        match (value, value.class_and_word()) {
            (Value::Null, _) => 0x9e37_79b9_7f4a_7c15,
            (Value::String(bytes), _) => hash64(&self.key, bytes),
            (_, Some((class, word))) => finalise(word.wrapping_add(self.k[usize::from(class)])),
            (_, None) => {
                let close = undo_finalise(hash64(&self.key, &value.encode(false)));
                finalise(close.wrapping_add(self.k[26]))
            }
        }
    }

    pub fn fingerprint(&self, row: &[&Value]) -> u128 {
        let mut bytes = Value::List(row.iter().copied().cloned().collect()).encode(true);
        bytes.resize(bytes.len().next_multiple_of(2), 0);
        hash128(&self.key, &bytes)
    }

    pub fn row_hash(&self, row: &[&Value]) -> u64 {
        if let [cell] = row {
            return self.cell_hash(cell);
        }
        let bytes: Vec<u8> =
            row.iter().flat_map(|cell| self.cell_hash(cell).to_le_bytes()).collect();
        (hash128(&self.key, &bytes) >> 64) as u64
    }
}
