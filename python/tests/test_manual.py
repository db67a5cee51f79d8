from pathlib import Path

import pytest
from common import run_examples


def test_the_examples_run(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    run_examples(of_spark=False, names={})
