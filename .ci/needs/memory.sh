command -v valgrind >/dev/null || apt_install valgrind
