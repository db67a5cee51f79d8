# The oldest Rust that we support, and the nearest to it that has a standard library for macOS.
# Their dependencies are a C toolchain, which Debian supplies.
conda_install rust-1.89 --no-deps \
    {rust,rust-std-{x86_64-unknown-linux-gnu,aarch64-unknown-linux-gnu,wasm32-unknown-unknown}}=1.89.0
conda_install rust-1.90 --no-deps \
    {rust,rust-std-{x86_64-unknown-linux-gnu,aarch64-apple-darwin,x86_64-pc-windows-msvc}}=1.90.0
