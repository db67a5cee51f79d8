"""A plugin, since mypy refuses a second module named conftest."""

import base64
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyspark
import pytest
from common import program
from pyspark.sql import SparkSession
from sessions import CATALOG, FILED_KEY, SAVED_KEY, SECRET_SEED, SPARK

from widehash._spark_jar import Jar

SHORT_LIVED_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


@pytest.fixture(scope="session")
def logs(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Where the driver writes its log, at the level INFO, and its event log."""
    return tmp_path_factory.mktemp("logs")


@pytest.fixture(scope="session")
def spark(logs: Path, tmp_path_factory: pytest.TempPathFactory) -> Iterator[SparkSession]:
    """Two executors in processes of their own, on loopback, with the jar."""
    os.environ.update(
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_SCALA_VERSION="2.13" if SPARK >= (4, 0) else "2.12",
        PYSPARK_PYTHON=sys.executable,
    )
    folder = tmp_path_factory.mktemp("spark")
    (folder / "key").write_bytes(FILED_KEY.to_bytes())
    (folder / "log4j2.properties").write_text(
        "rootLogger = INFO, file\nappender.file.type = File\nappender.file.name = file\n"
        f"appender.file.fileName = {logs / 'driver.log'}\n"
    )
    settings: dict[str, Any] = {
        "spark.jars": program("WIDEHASH_JAR"),
        "spark.sql.shuffle.partitions": 2,
        "spark.sql.execution.arrow.maxRecordsPerBatch": 500,
        "spark.sql.warehouse.dir": str(folder),
        "spark.ui.port": 0,
        "spark.ui.showConsoleProgress": False,
        "spark.eventLog.enabled": True,
        "spark.eventLog.compress": False,
        "spark.eventLog.dir": str(logs),
        # As the manual says to, or on a busy machine Spark logs the secret settings.
        "spark.scheduler.listenerbus.logSlowEvent": False,
        # Both executors must be there before the first job, however slow the machine.
        "spark.scheduler.minRegisteredResourcesRatio": 1.0,
        "spark.scheduler.maxRegisteredResourcesWaitingTime": "300s",
        "spark.cores.max": 2,
        "spark.executor.extraJavaOptions": SHORT_LIVED_JVM,
        "spark.driver.extraJavaOptions": (
            f"{SHORT_LIVED_JVM} -Dlog4j2.configurationFile={folder / 'log4j2.properties'}"
        ),
    }
    for catalog, setting, value in [
        ("seven", "secret-seed", "7"),
        ("seeded", "secret-seed", str(SECRET_SEED)),
        ("saved", "secret-key", base64.b64encode(SAVED_KEY.to_bytes()).decode()),
        ("filed", "key-file", str(folder / "key")),
    ]:
        settings[f"spark.sql.catalog.{catalog}"] = CATALOG
        settings[f"spark.sql.catalog.{catalog}.{setting}"] = value
    session = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings)
    with session.getOrCreate() as running:
        yield running


@pytest.fixture(params=["jar", "udfs"])
def route(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> str:
    """Runs a test with the jar's functions, and again as if the jar were absent."""
    if request.param == "udfs":
        if SPARK < (4, 1):
            pytest.skip("Arrow UDFs need Spark 4.1")
        monkeypatch.setattr(Jar, "find", lambda key: None)
    return str(request.param)
