# Other targets' standard libraries are built from source, by Debian's own compiler.
apt_install rustc-web cargo-web rust-web-src qemu-user lld-22 \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross \
    gcc-s390x-linux-gnu libc6-dev-s390x-cross \
    gcc-i686-linux-gnu libc6-dev-i386-cross \
    gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
command -v node >/dev/null || apt_install nodejs
