command -v g++ >/dev/null || apt_install g++
apt_install libfuzzer-22-dev
