command -v g++ >/dev/null || apt_install g++
command -v cargo-fuzz >/dev/null || cargo install --quiet --locked --debug cargo-fuzz
