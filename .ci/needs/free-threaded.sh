conda_install python-3.14t python-freethreading=3.14
# Polars and DuckDB have no wheels for it.
pins=$(grep -E '^(numpy|pandas|pyarrow|pytest)==' python/requirements-test.txt)
[ "$(cat target/python/free-threaded/installed 2>/dev/null)" = "$pins" ] || {
    "$CI_TOOLS/python-3.14t/bin/python" -m venv --clear target/python/free-threaded
    target/python/free-threaded/bin/pip install --quiet --disable-pip-version-check --no-compile $pins
    echo "$pins" >target/python/free-threaded/installed
}
