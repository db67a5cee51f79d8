# The vectors and widesum's tests, built for Windows and run under Wine.

export RUSTFLAGS='--cfg without_benches'
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER=x86_64-w64-mingw32-gcc
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
export WINEPREFIX=$CI_TOOLS/wine WINEDEBUG=-all LC_ALL=C.UTF-8

# Optimising would take longer than it saves.
export CARGO_PROFILE_DEV_OPT_LEVEL=0

test_under_wine() {
    .ci/debian-cargo test --quiet --no-fail-fast -Zbuild-std --target x86_64-pc-windows-gnu "$@"
}
test_under_wine -p widehash --test vectors -- --skip past_4_gib
test_under_wine -p widesum
