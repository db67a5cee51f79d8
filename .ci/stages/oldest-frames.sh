# Columns and tables with the oldest Polars, pandas, pyarrow and DuckDB that the manual promises.
# They are put in front of the newest ones, beside the wheel that the stage `python` installed.

source target/python/venv/bin/activate
pip show --quiet widehash || { echo "run the stage python first"; exit 1; }

PYTHONPATH=$(echo "$PWD"/target/python/oldest/lib/python3*/site-packages)
export PYTHONPATH
cd python
grep -v '^#' requirements-oldest.txt | while IFS== read -r name _ version; do
    python -c "import $name; assert $name.__version__ == '$version', $name"
done
pytest -q tests/test_{columns,expressions,foreign_arrow,pandas,polars,table_fingerprints,tables}.py
