//! Which Rust values meet, which do not, and which are refused.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use serde::ser::{Error, SerializeSeq, SerializeStruct};
use serde::{Serialize, Serializer};
use serde_json::json;
use widehash::{Set, ValueError};

use crate::{KEY, fingerprint};

/// A struct with these fields, as a hand-written `Serialize` gives it.
struct Fields<T>(&'static str, Vec<(&'static str, T)>);

impl<T: Serialize> Serialize for Fields<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct(self.0, self.1.len())?;
        self.1.iter().try_for_each(|(name, value)| fields.serialize_field(name, value))?;
        fields.end()
    }
}

/// A map, whose keys may repeat.
struct Pairs<'a>(&'a [(&'a str, u64)]);

impl Serialize for Pairs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}

/// What serde_json sends for a number under `arbitrary_precision`.
fn json_number(text: &str) -> Fields<&str> {
    const NAME: &str = "$serde_json::private::Number";
    Fields(NAME, vec![(NAME, text)])
}

fn assert_all_differ(fingerprints: &[u128]) {
    assert_eq!(fingerprints.iter().collect::<HashSet<_>>().len(), fingerprints.len());
}

#[derive(Serialize)]
enum Shape {
    Dot,
    Circle(f64),
    Pair(u8, char),
    Square { side: u64, name: Option<String> },
}

#[test]
fn a_struct_meets_its_parsed_json() {
    #[derive(Serialize)]
    struct Id(u64);

    #[derive(Serialize)]
    struct Drawing {
        shapes: Vec<Shape>,
        id: Id,
        corner: (i8, f32),
        #[serde(skip_serializing_if = "Option::is_none")]
        absent: Option<u8>,
        #[serde(flatten)]
        more: HashMap<String, [bool; 2]>,
    }

    let square = Shape::Square { side: u64::MAX, name: None };
    let drawing = Drawing {
        shapes: vec![Shape::Dot, Shape::Circle(0.1), Shape::Pair(1, 'é'), square],
        id: Id(7),
        corner: (-3, 2.5),
        absent: None,
        more: (0..300).map(|n| ("long name ".repeat(n % 9) + &n.to_string(), [true; 2])).collect(),
    };
    let parsed: serde_json::Value =
        serde_json::from_str(&serde_json::to_string(&drawing).unwrap()).unwrap();
    assert_eq!(fingerprint(&drawing), fingerprint(&parsed));

    let [forth, back] = [["id", "name", "ie"], ["ie", "name", "id"]]
        .map(|names| Fields("Any", names.map(|name| (name, name.len())).into()));
    assert_eq!(fingerprint(&forth), fingerprint(&back));
    assert_eq!(fingerprint(&forth), fingerprint(&json!({"name": 4.0, "ie": 2, "id": 2})));
}

#[test]
fn a_number_of_serde_json_is_the_same_as_text() {
    let texts = "0 -0 42 -7 0.1 2.50 1e3 1E-400 -9223372036854775808 -9223372036854775809 \
                 18446744073709551615 18446744073709551616 9007199254740993 9007199254740993.0";
    let values = [0.0, 0.0, 42.0, -7.0, 0.1, 2.5, 1e3, 0.0, i64::MIN as f64, i64::MIN as f64];
    let last = [u64::MAX.into(), 1 << 64, (1 << 53) + 1, 1u128 << 53];
    let expected = values.iter().map(fingerprint).chain(last.iter().map(fingerprint));
    assert!(texts.split(' ').map(|text| fingerprint(&json_number(text))).eq(expected));
    assert_eq!(fingerprint(&[Some(json_number("42"))]), fingerprint(&json!([42])));

    for text in ["1e999", "", "-", "+1", "inf", "NaN", "1.", "1.e3", "01", "1x"] {
        let error = KEY.fingerprint(&json_number(text)).unwrap_err().to_string();
        assert!(error.contains("a number of serde_json"), "{text}: {error}");
    }
    let name = json_number("").0;
    assert!(KEY.fingerprint(&Fields(name, vec![(name, 1)])).is_err());
    assert!(KEY.fingerprint(&Fields::<u8>(name, vec![])).is_err());
    assert!(KEY.fingerprint(&Fields(name, vec![(name, "1"), (name, "2")])).is_err());
}

#[test]
fn values_whose_cell_hashes_always_collide_differ() {
    #[derive(Serialize)]
    #[serde(untagged)]
    enum Owner {
        User { user_id: u8 },
        Group { group_id: u8 },
    }

    #[derive(Serialize)]
    enum Filter {
        Range {
            #[serde(skip_serializing_if = "Option::is_none")]
            min: Option<u8>,
            #[serde(skip_serializing_if = "Option::is_none")]
            max: Option<u8>,
        },
    }

    #[derive(Serialize)]
    struct Flat {
        #[serde(flatten)]
        filter: Filter,
    }

    #[derive(Serialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Query(Filter),
    }

    fn check<T: Serialize>(pair: [T; 2]) {
        assert_eq!(KEY.hash_value(&pair[0]), KEY.hash_value(&pair[1]));
        assert_ne!(fingerprint(&pair[0]), fingerprint(&pair[1]));
    }
    let ranges = || [(Some(5), None), (None, Some(5))].map(|(min, max)| Filter::Range { min, max });
    check([Owner::User { user_id: 7 }, Owner::Group { group_id: 7 }]);
    check(ranges().map(|filter| Flat { filter }));
    check(ranges().map(Tagged::Query));
    check(["privileged", "run_as_non_root"].map(|name| Fields("Context", vec![(name, true)])));
    check([None, Some(None::<u8>)]);
}

#[test]
fn nothing_has_many_different_forms() {
    assert_all_differ(&[
        fingerprint(&()),
        fingerprint(&Some(())),
        fingerprint(&Some(Some(()))),
        fingerprint(&[Some(())]),
        fingerprint(&Some([()])),
        fingerprint(""),
        fingerprint(&0),
        fingerprint(&false),
        fingerprint(&json!([])),
        fingerprint(&json!({})),
        fingerprint(&json!({"a": null})),
        fingerprint(&Set([0; 0])),
    ]);
}

#[test]
fn a_set_has_no_order_but_counts_duplicates() {
    let set = fingerprint(&Set((0..999).collect::<HashSet<_>>()));
    assert_eq!(set, fingerprint(&Set((0..999).rev().collect::<Vec<_>>())));
    assert_eq!(set, fingerprint(&Set(Some((0..999).collect::<BTreeSet<_>>()))));
    assert_eq!(fingerprint(&Set(None::<Vec<u8>>)), fingerprint(&()));
    assert_all_differ(&[
        fingerprint(&[1, 2]),
        fingerprint(&Set([1, 2])),
        fingerprint(&Set([1, 2, 2])),
        fingerprint(&Set([[1, 2]])),
        fingerprint(&Set([[2, 1]])),
    ]);
    assert_eq!(serde_json::to_string(&Set([2, 1])).unwrap(), "[2,1]");
    assert_eq!(KEY.hash_value(&Set(vec![2, 1])), KEY.hash_value(&vec![2, 1]));

    for refused in [json!(1), json!("a"), json!({})] {
        let error = KEY.fingerprint(&Set(refused)).unwrap_err().to_string();
        assert!(error.ends_with("a `Set` must hold a sequence"), "{error}");
    }
}

#[test]
fn a_long_value_is_the_hash_of_its_encoding() {
    for len in (1000..1030).chain([16_375, 40_000]) {
        let text = "a".repeat(len);
        let string = [&[33], &(len as u64).to_le_bytes()[..], text.as_bytes()].concat();
        let mut encoding = [&[37], &string[..], &[39], &string, &[32, 40, 32, 40]].concat();
        encoding.resize(encoding.len().next_multiple_of(2), 0);
        let value = (&text, BTreeMap::from([(&text, ())]), ());
        assert_eq!(fingerprint(&value), KEY.hash128(&encoding), "{len}");

        encoding = string;
        encoding.resize(encoding.len().next_multiple_of(2), 0);
        assert_eq!(fingerprint(&text), KEY.hash128(&encoding), "{len}");
    }
}

/// Few short names that differ early are sorted in one way, and all other keys in another.
#[test]
fn entries_are_sorted_by_their_encodings() {
    let names =
        ["", "a", "b", "a\0", "seven b", "seven c", "seven b1", "seven b2", "seven c1", "ÿ"];
    let long = ["z".repeat(255), "y".repeat(256), "x".repeat(257)];
    let many: Vec<_> = (0..20).map(|number| (number * 7 % 20).to_string()).collect();
    let all: Vec<&str> = names.into_iter().chain(long.iter().chain(&many).map(|s| &**s)).collect();
    for (first, step) in (0..all.len()).flat_map(|first| (1..5).map(move |step| (first, step))) {
        for count in 0..19 {
            let keys = all.iter().rev().cycle().skip(first).step_by(step).take(count);
            let entries: Vec<_> = keys.copied().zip((0u64..99).rev()).collect();
            let mut sorted: Vec<Vec<u8>> = (entries.iter())
                .map(|(name, value)| {
                    let len = (name.len() as u64).to_le_bytes();
                    [&[33], &len[..], name.as_bytes(), &[0], &value.to_le_bytes()].concat()
                })
                .collect();
            sorted.sort();
            let mut encoding = [vec![39], sorted.concat(), vec![40]].concat();
            encoding.resize(encoding.len().next_multiple_of(2), 0);
            assert_eq!(fingerprint(&Pairs(&entries)), KEY.hash128(&encoding), "{entries:?}");
        }
    }
}

#[test]
fn two_fields_of_one_name_are_refused() {
    for name in ["", "a", "seven b", "a name that is longer than the head"] {
        let fields = Fields("Any", vec![(name, 1), ("other", 1), (name, 2)]);
        assert_eq!(KEY.fingerprint(&fields), Err(ValueError::RepeatedField { name: name.into() }));
    }
    let alike = vec![("a long name, one", 1), ("a long name, two", 1), ("a", 1), ("b", 1)];
    assert!(KEY.fingerprint(&Fields("Any", alike)).is_ok());
}

#[test]
fn a_value_that_hides_an_error_or_nests_too_deep_is_refused() {
    struct Fails;
    struct Hides;

    impl Serialize for Fails {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(S::Error::custom("no"))
        }
    }

    impl Serialize for Hides {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut items = serializer.serialize_seq(None)?;
            assert!(items.serialize_element(&Fails).is_err());
            items.end()
        }
    }

    let error = KEY.fingerprint(&Hides).unwrap_err().to_string();
    assert!(error.ends_with("it went on after an error"), "{error}");

    let deepest = (0..128).fold(json!(1), |inner, _| json!({ "a": inner }));
    assert!(KEY.fingerprint(&deepest).is_ok());
    assert_eq!(KEY.fingerprint(&[deepest]), Err(ValueError::TooDeep));
}
