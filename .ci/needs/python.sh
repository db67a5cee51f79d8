python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
cmp -s python/requirements-test.txt target/python/venv/installed || {
    python3 -m venv --clear target/python/venv
    target/python/venv/bin/pip install --quiet --disable-pip-version-check --no-compile -r python/requirements-test.txt
    cp python/requirements-test.txt target/python/venv/installed
}
