# Uses both packages as a stranger would: from the built archives, and by `cargo install --git`.

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The archives are built below, so cargo need not build them too.
cargo package --quiet --workspace --allow-dirty --no-verify
for package in widehash widesum; do
    tar -xf target/package/$package-*.crate -C "$scratch"
    mv "$scratch"/$package-* "$scratch/$package"
    ls "$scratch/$package"/{LICENSE-MIT,LICENSE-APACHE,README.md} >/dev/null
    [ ! -e "$scratch/$package/tests" ] || { echo "$package ships its tests"; exit 1; }
done

cd "$scratch"
export CARGO_TARGET_DIR=$checkout/target/stranger CARGO_PROFILE_DEV_OPT_LEVEL=0

# An unoptimised build, which is what a new project starts with.
cargo new --quiet --vcs none user
cargo add --quiet --manifest-path user/Cargo.toml --path widehash --features digest
cp "$checkout/.ci/user.rs" user/src/main.rs
head -c 100000 /dev/urandom >sample
from_library=$(cargo run --quiet --manifest-path user/Cargo.toml <sample)

cargo install --quiet --locked --git "file://$checkout" --root installed widesum
cargo install --quiet --debug --path widesum --root unpacked --config "patch.crates-io.widehash.path='$scratch/widehash'"
for widesum in installed/bin/widesum unpacked/bin/widesum; do
    [ "$($widesum sample)" = "$from_library  sample" ] || { echo "$widesum disagrees with the library"; exit 1; }
done
installed/bin/widesum bench sample
installed/bin/widesum bench

# In a checkout, a bare `cargo run` must find the command.
cd "$checkout"
cargo run --quiet -- --version
