"""Where a key comes from, and where it must not show."""

import base64
import logging
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
from pyspark.sql import SparkSession
from sessions import CATALOG, FILED_KEY, SAVED_KEY, SECRET_SEED, plans, settings

from widehash import Key
from widehash.spark import fingerprint_table, hash_rows

pytest_plugins = ["spark_fixtures"]

KEYS = {"seeded": Key.from_seed(SECRET_SEED), "saved": SAVED_KEY, "filed": FILED_KEY}


def traces(key: Key) -> list[str]:
    """How some of the key would look, in the likely forms."""
    saved = key.to_bytes()
    word = int.from_bytes(saved[8:16], "little", signed=True)
    return [base64.b64encode(saved[:24]).decode(), saved[8:16].hex(), str(word)]


def test_many_keys_in_one_query(spark: SparkSession) -> None:
    held = [Key.random(), Key.random()]
    with settings(spark, {"spark.sql.catalog.unkeyed": CATALOG}):
        in_sql = [f"{name}.hash_rows(struct(text)) as {name}" for name in [*KEYS, "unkeyed"]]
        frame = spark.range(1).selectExpr("string(id) as text").selectExpr("text", *in_sql)
        row = frame.select(*frame.columns[1:], *(hash_rows(key, "text") for key in held)).collect()
    keys = [*KEYS.values(), Key.from_seed(0), *held]
    assert [value % 2**64 for value in row[0]] == [key.hash64("0") for key in keys]


def test_no_key_shows(spark: SparkSession, logs: Path, caplog: pytest.LogCaptureFixture) -> None:
    held = Key.random()
    with caplog.at_level(logging.DEBUG):
        in_sql = [f"{name}.hash_rows(struct(id)) as shown_{name}" for name in KEYS]
        frame = spark.range(3).selectExpr("id", *in_sql).select("*", hash_rows(held, "id"))
        frame.collect()
        fingerprint_table(held, frame)
    spark.sparkContext._jsc.sc().listenerBus().waitUntilEmpty()

    def page(path: str) -> str:
        context = spark.sparkContext
        port = str(context.uiWebUrl).rsplit(":", 1)[1]
        url = f"http://127.0.0.1:{port}/api/v1/applications/{context.applicationId}/{path}"
        return str(build_opener(ProxyHandler({})).open(url).read().decode())

    driver_log = logs / "driver.log"
    events = [path for path in logs.rglob("*app-*") if path.is_file() and path.suffix != ".crc"]
    # Each has a word that shows that the right thing was read.
    places = [
        (plans(frame), "hash_rows"),
        (str(spark.sql("set").collect()), "secret-seed"),
        (page("environment"), "secret-seed"),
        (page("sql?length=1000"), "shown_saved"),
        ("".join(path.read_text() for path in events), "shown_saved"),
        (driver_log.read_text(), "Starting job"),
        (caplog.text, "Command to send"),
    ]
    secrets = [str(SECRET_SEED), *(t for key in [held, *KEYS.values()] for t in traces(key))]
    for text, word in places:
        assert word in text
        assert [secret for secret in secrets if secret in text] == [], word


DAMAGED = base64.b64encode(SAVED_KEY.to_bytes()[:-8] + bytes(8)).decode()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"secret-seed": "-123456"}, "secret-seed: a seed is a decimal number"),
        ({"secret-key": DAMAGED}, "secret-key: the saved key is damaged"),
        ({"key-file": "/no/such/file"}, "key-file: the driver cannot read the file"),
        ({"seed": "123456"}, "seed: no such setting"),
        ({"secret-seed": "123456", "key-file": "key"}, "must be one setting"),
    ],
)
def test_bad_settings(spark: SparkSession, given: dict[str, str], message: str) -> None:
    prefix = "spark.sql.catalog.bad"
    values = {prefix: CATALOG} | {f"{prefix}.{name}": value for name, value in given.items()}
    with settings(spark, values), pytest.raises(Exception, match=message) as caught:
        spark.sql("select bad.hash_rows(struct(1))")
    assert "123456" not in str(caught.value)
