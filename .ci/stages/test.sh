# The README's test command, and the examples, which it builds.

cargo test --workspace --all-features

example() {
    "target/debug/examples/$1" "${@:2}"
}
example flood
example partition
example shingles LICENSE-MIT LICENSE-APACHE
example three_sum
seq 1000 >target/numbers.txt
example word_list target/numbers.txt target/numbers.whpf 500
