//! Rust values against the cell vectors, the spec's table for serde, and Arrow.

#![cfg(feature = "serde")]

#[path = "common/counting.rs"]
mod counting;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::net::Ipv4Addr;

use serde::ser::{Error, SerializeMap, SerializeSeq, SerializeTuple};
use serde::{Serialize, Serializer};
use widehash::{Key, ValueError};

static KEY: Key = Key::from_seed(4);

fn hash(value: &(impl Serialize + ?Sized)) -> u64 {
    KEY.hash_value(value).unwrap()
}

fn row(record: &impl Serialize) -> u64 {
    KEY.hash_row(record).unwrap()
}

/// A cell in the notation of the vectors.
enum Written<'a> {
    Leaf(&'a str),
    Nested(&'a str, Vec<Written<'a>>),
}

fn parse<'a>(tokens: &mut dyn Iterator<Item = &'a str>) -> Vec<Written<'a>> {
    let mut cells = Vec::new();
    while let Some(token) = tokens.next().filter(|token| !"])}".contains(token)) {
        let is_nested = "[({".contains(token);
        cells.push(if is_nested {
            Written::Nested(token, parse(tokens))
        } else {
            Written::Leaf(token)
        });
    }
    cells
}

impl Serialize for Written<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bits = |hex: &str| u64::from_str_radix(hex, 16).unwrap();
        match self {
            Self::Nested("[", items) => serializer.collect_seq(items),
            Self::Nested("{", cells) => {
                serializer.collect_map(cells.chunks(2).map(|entry| (&entry[0], &entry[1])))
            }
            Self::Nested(_, fields) => {
                let mut tuple = serializer.serialize_tuple(fields.len())?;
                fields.iter().try_for_each(|field| tuple.serialize_element(field))?;
                tuple.end()
            }
            Self::Leaf(token) => match token.split_once(':').unwrap_or((token, "")) {
                ("null", _) => serializer.serialize_none(),
                ("false" | "true", _) => serializer.serialize_bool(*token == "true"),
                ("int", n) if n.starts_with('-') => serializer.serialize_i128(n.parse().unwrap()),
                ("int", n) => serializer.serialize_u128(n.parse().unwrap()),
                ("f32", hex) => serializer.serialize_f32(f32::from_bits(bits(hex) as u32)),
                ("f64", hex) => serializer.serialize_f64(f64::from_bits(bits(hex))),
                (hex, "") => {
                    let bytes = (1..hex.len()).step_by(2).map(|at| bits(&hex[at..at + 2]) as u8);
                    serializer.serialize_bytes(&bytes.collect::<Vec<_>>())
                }
                _ => Err(S::Error::custom("serde has no such type")),
            },
        }
    }
}

#[test]
fn the_cell_vectors_hold_where_serde_has_the_types() {
    let mut checked = 0;
    for line in include_str!("data/cell-vectors.txt").lines().filter(|line| !line.starts_with('#'))
    {
        let tokens: Vec<&str> = line.split(' ').collect();
        let key = Key::from_seed(tokens[0].parse().unwrap());
        let record = Written::Nested("(", parse(&mut tokens[4..].iter().copied()));
        match key.hash_row(&record) {
            Ok(hash) => {
                assert_eq!(format!("{hash:016x}"), tokens[2], "{line}");
                checked += 1;
            }
            Err(error) => assert_eq!(error, ValueError::custom("serde has no such type")),
        }
    }
    assert_eq!(checked, 97);
}

#[derive(Serialize)]
struct Unit;

#[derive(Serialize)]
struct Newtype<T>(T);

#[derive(Serialize)]
struct Pair(u8, &'static str);

#[derive(Serialize)]
struct Order<'a> {
    id: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    city: Option<&'a str>,
    price: f32,
}

#[derive(Serialize)]
enum Shape {
    Point,
    Circle(u8),
    Line(u8, u8),
    Box {
        #[serde(skip_serializing_if = "Option::is_none")]
        depth: Option<u8>,
        width: u8,
    },
}

#[derive(Serialize)]
struct Sparse(
    #[serde(skip_serializing_if = "Option::is_none")] Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")] Option<u8>,
    #[serde(skip)] (),
);

#[derive(Serialize)]
struct Flattened<'a> {
    #[serde(flatten)]
    order: &'a Order<'a>,
}

/// Text that arrives through `collect_str`, in three parts.
struct Shown<'a>(&'a str);

impl Serialize for Shown<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{0}-{0}", self.0))
    }
}

#[test]
fn each_type_of_the_data_model_is_the_cell_that_the_spec_says() {
    let lima = Order { id: 7, city: Some("Lima"), price: 0.5 };
    let nowhere = Order { city: None, ..lima };
    let shuffled: HashMap<_, _> = (0..50u8).map(|key| (key, key % 3)).collect();
    let sorted: BTreeMap<_, _> = (0..50i64).map(|key| (key, key % 3)).collect();
    let alike: [&[u64]; _] = [
        &[
            0x9e37_79b9_7f4a_7c15,
            hash(&()),
            hash(&Unit),
            hash(&None::<u8>),
            hash(&Some(None::<u8>)),
        ],
        &[
            hash(&7u8),
            hash(&7u16),
            hash(&7u32),
            hash(&7u64),
            hash(&7u128),
            hash(&7f32),
            hash(&Some(Newtype(7))),
        ],
        &[hash(&-1i8), hash(&-1i16), hash(&-1i32), hash(&-1i64), hash(&-1i128), hash(&-1f64)],
        &[hash(&u64::MAX), hash(&i128::from(u64::MAX))],
        &[hash(&(1u128 << 100)), hash(&(1i128 << 100)), hash(&2f64.powi(100))],
        &[hash(&true)],
        &[KEY.hash64("é".as_bytes()), hash(&'é'), hash("é")],
        &[KEY.hash64(b"192.0.2.1"), hash(&Ipv4Addr::new(192, 0, 2, 1))],
        &[hash(&b"ab".to_vec()), hash(&vec![97.0, 98.0])],
        &[hash(b"ab"), hash(&(97, 98))],
        &[hash("ab")],
        &[hash(&Pair(1, "a")), hash(&(1, 'a'))],
        &[hash(&lima), hash(&(7, "Lima", 0.5))],
        &[hash(&nowhere), hash(&(7, (), 0.5))],
        &[row(&lima), row(&(7, "Lima", 0.5)), row(&Newtype(Newtype(&lima)))],
        &[row(&nowhere), row(&(7, (), 0.5))],
        &[row(&Pair(1, "a")), row(&(1, 'a'))],
        &[row(&(8,)), row(&Newtype(8)), row(&Newtype(Some(Newtype(8)))), hash(&8)],
        &[hash(&shuffled), hash(&sorted)],
        &[hash(&Shape::Point), hash("Point")],
        &[hash(&Shape::Circle(1)), hash(&("Circle", 1))],
        &[hash(&Shape::Line(1, 2)), hash(&("Line", (1, 2)))],
        &[hash(&Shape::Box { depth: None, width: 2 }), hash(&("Box", ((), 2)))],
        &[hash(&Sparse(Some(1), None, ())), hash(&Sparse(None, Some(1), ())), hash(&(1,))],
        &[
            hash(&Flattened { order: &nowhere }),
            hash(&BTreeMap::from([("id", 7.0), ("price", 0.5)])),
        ],
        &[hash(&std::time::Duration::new(3, 4)), hash(&(3, 4))],
        &[hash(&Ok::<u8, u8>(1))],
        &[hash(&Err::<u8, u8>(1))],
    ];
    let mut seen = HashSet::new();
    for (group, hashes) in alike.into_iter().enumerate() {
        assert!(hashes.iter().all(|hash| *hash == hashes[0]), "group {group}: {hashes:?}");
        assert!(seen.insert(hashes[0]), "group {group}");
    }
}

#[test]
fn displayed_text_is_a_string_at_any_length() {
    for half in [0, 1, 127, 128, 255, 256, 257, 2000].map(|len| "x".repeat(len)) {
        let text = format!("{half}-{half}");
        assert_eq!(hash(&Shown(&half)), KEY.hash64(text.as_bytes()));
        assert_eq!(hash(&(Shown(&half), 1)), hash(&(text, 1)));
    }
}

#[cfg(feature = "arrow")]
#[test]
fn a_record_finds_the_row_that_arrow_wrote() {
    use std::sync::Arc;

    use arrow_array::types::Int16Type;
    use arrow_array::{ArrayRef, Decimal128Array, Int64Array, ListArray, StringViewArray};

    let columns: [ArrayRef; 4] = [
        Arc::new(Int64Array::from(vec![7, 8])),
        Arc::new(StringViewArray::from(vec![Some("Lima"), None])),
        Arc::new(Decimal128Array::from(vec![50, 300]).with_precision_and_scale(9, 2).unwrap()),
        Arc::new(ListArray::from_iter_primitive::<Int16Type, _, _>([
            Some(vec![Some(1), None]),
            None,
        ])),
    ];
    let of_columns = |width: usize| {
        let mut out = [0; 2];
        widehash::arrow::hash_rows(&KEY, &columns[..width], &mut out).unwrap();
        out
    };
    let orders =
        [Order { id: 7, city: Some("Lima"), price: 0.5 }, Order { id: 8, city: None, price: 3.0 }];
    assert_eq!(of_columns(1), [hash(&7u8), row(&(8,))]);
    assert_eq!(of_columns(3), orders.map(|order| row(&order)));
    assert_eq!(of_columns(4), [row(&(7, "Lima", 0.5, vec![Some(1), None])), row(&(8, (), 3, ()))]);
}

/// Ways for a `Serialize` to go wrong.
enum Faulty {
    Fails,
    KeyAlone,
    IgnoresAnError,
    Endless,
}

impl Serialize for Faulty {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Fails => Err(S::Error::custom("the lock is poisoned")),
            Self::KeyAlone => {
                let mut map = serializer.serialize_map(None)?;
                map.serialize_key(&1)?;
                map.end()
            }
            Self::IgnoresAnError => {
                let mut items = serializer.serialize_seq(None)?;
                let _ = items.serialize_element(&Self::KeyAlone);
                items.end()
            }
            Self::Endless => serializer.serialize_newtype_struct("Endless", self),
        }
    }
}

#[test]
fn errors_name_the_cause() {
    let refusal = |outcome: Result<u64, ValueError>| outcome.unwrap_err().to_string();
    for (faulty, cause) in [
        (Faulty::Fails, "the value could not be serialized: the lock is poisoned"),
        (Faulty::KeyAlone, "a map's keys and values do not alternate"),
        (Faulty::IgnoresAnError, "it went on after an error"),
        (Faulty::Endless, "the value nests more than 128 levels deep"),
    ] {
        assert!(refusal(KEY.hash_value(&faulty)).ends_with(cause));
        assert!(refusal(KEY.hash_row(&(1, &faulty))).ends_with(cause));
    }
    assert_eq!(KEY.hash_row(&Newtype([0u8; 0])), Err(ValueError::NoFields));
    assert_eq!(KEY.hash_row(&Faulty::Endless), Err(ValueError::TooDeep));
    assert_eq!(refusal(KEY.hash_row(&[0u8; 0])), "a row must have at least one field");
    for (outcome, found) in [
        (KEY.hash_row(&7), "a number"),
        (KEY.hash_row(&Shown("a")), "a string"),
        (KEY.hash_row(&Some((1, 2))), "an option"),
        (KEY.hash_row(&Shape::Line(1, 2)), "an enum"),
        (KEY.hash_row(&BTreeMap::from([(1, 2)])), "a map, or a struct with a flattened field"),
    ] {
        assert_eq!(
            refusal(outcome),
            format!("a row must be a struct or a tuple, but this is {found}")
        );
    }
}

#[test]
fn values_nest_128_levels_and_no_more() {
    for bracket in ["[", "("] {
        let nested = |depth| {
            (0..depth).fold(Written::Leaf("null"), |inner, _| Written::Nested(bracket, vec![inner]))
        };
        assert_eq!(row(&(nested(128),)), hash(&nested(128)));
        assert_eq!(KEY.hash_value(&nested(129)), Err(ValueError::TooDeep));
    }
}

#[test]
fn only_maps_allocate() {
    let long = "x".repeat(5000);
    let order = Order { id: 7, city: Some(&long), price: 0.1 };
    let record = (u128::MAX, &order, Shape::Line(1, 2), Shown("a"), vec![[1; 32]; 9], 'é');
    let map = BTreeMap::from([(1, 2)]);
    let before = counting::allocations();
    std::hint::black_box([hash(&7), hash(&long), hash(&record), row(&record), row(&[0; 32])]);
    assert_eq!(counting::allocations(), before);
    std::hint::black_box(hash(&map));
    assert!(counting::allocations() > before, "the counter counts");
}
