# The README's test command, and the examples, which it builds.

cargo test --workspace --all-features

example() {
    "target/debug/examples/$1" "${@:2}"
}
example flood
example partition
example shingles LICENSE-MIT LICENSE-APACHE
example three_sum
rm -f target/numbers.whpf
seq 1000 >target/numbers.txt
example word_list target/numbers.txt target/numbers.whpf 500
seq 2000 | paste - - >target/pairs.tsv
example dictionary build target/pairs.tsv target/pairs.whpm
[ "$(example dictionary get target/pairs.whpm 499)" = 500 ]
