//! `fingerprint` of Rust values, beside the usual way to a cache key.
//!
//! The peer is `serde_json::to_vec` and then XXH3-128, which depends on the order of fields and has
//! no bound. Each contender takes 1,000 different values in a loop.

use std::hint::black_box;

use serde::Serialize;
use widehash::Key;
use widehash_peers::race::Race;
use widehash_peers::{inputs, report};

const COUNT: usize = 1000;

#[derive(Serialize)]
struct Order<'a> {
    id: u64,
    customer: u32,
    city: &'a str,
    product: &'a str,
    quantity: u8,
    price: f64,
    is_paid: bool,
    coupon: Option<&'a str>,
    created_at: i64,
    note: &'a str,
}

fn compare<T: Serialize>(name: &str, values: &[T]) {
    let key = Key::random();
    let each = |hash: &dyn Fn(&T) -> u128| {
        black_box(values).iter().fold(0, |sum, value| sum ^ hash(value)) as u64
    };
    let mut race = Race::default();
    race.add("ours", || each(&|value| black_box(key.fingerprint(value).expect("a plain value"))));
    race.add("peer", || {
        each(&|value| {
            let json = serde_json::to_vec(value).expect("a plain value");
            black_box(xxhash_rust::xxh3::xxh3_128(&json))
        })
    });
    let times = race.run(41);
    let time = |who| format!("{:.0}", times.seconds(who) / COUNT as f64 * 1e9);
    report::row(&[name, &time("ours"), &time("peer"), &report::times(times.ratio("ours", "peer"))]);
}

fn main() {
    let words = inputs::words();
    let numbers = inputs::random_numbers(7).take(COUNT).enumerate();
    let orders: Vec<_> = numbers
        .map(|(row, number)| Order {
            id: number >> 24,
            customer: number as u32 % 1_000_000,
            city: &words[4 * row],
            product: &words[4 * row + 1],
            quantity: number as u8 % 20,
            price: (number % 100_000) as f64 / 100.0,
            is_paid: number >> 63 == 0,
            coupon: (number % 3 == 0).then(|| words[4 * row + 2].as_str()),
            created_at: 1_700_000_000 + (number >> 40) as i64,
            note: &words[4 * row + 3],
        })
        .collect();
    let parse = |order| serde_json::to_value(order).expect("a plain value");

    report::table("Fingerprints of Rust values", &["Value", "ns each", "The peer's", "Speed"]);
    compare("a struct of ten fields", &orders);
    compare("its `serde_json::Value`", &orders.iter().map(parse).collect::<Vec<_>>());
    compare(
        "a tuple of three",
        &orders.iter().map(|o| (o.id, o.city, o.price)).collect::<Vec<_>>(),
    );
}
