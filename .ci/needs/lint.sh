python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
[ -x target/venv/bin/mypy ] || {
    python3 -m venv target/venv
    target/venv/bin/pip install --quiet 'ruff==0.17.8' 'mypy==2.5.0'
}
