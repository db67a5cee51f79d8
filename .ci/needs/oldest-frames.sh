cmp -s python/requirements-oldest.txt target/python/oldest/installed || {
    rm -rf target/python/oldest
    python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
    python3 -m venv target/python/oldest
    target/python/oldest/bin/pip install --quiet --disable-pip-version-check --no-compile -r python/requirements-oldest.txt
    cp python/requirements-oldest.txt target/python/oldest/installed
}
