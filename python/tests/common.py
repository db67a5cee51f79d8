import os
import re
from pathlib import Path
from typing import Any

import pytest

CHECKOUT = Path(__file__).parents[2]
DATA = CHECKOUT / "tests/data"
NULL_HASH = 0x9E3779B97F4A7C15


def ints(result: Any) -> list[int]:
    """A result of any kind as a list."""
    values: list[int] = result.to_pylist() if hasattr(result, "to_pylist") else result.to_list()
    return values


def records(name: str) -> list[list[str]]:
    """The fields of each line of one of the crate's files of vectors."""
    lines = (DATA / name).read_text().splitlines()
    return [line.split(" ") for line in lines if not line.startswith("#")]


def program(variable: str) -> str:
    """The path of a program that is built from Rust."""
    return os.environ.get(variable) or pytest.skip(f"${variable} does not name the program")


def run_examples(of_spark: bool, names: dict[str, object]) -> None:
    """Runs the Python in the manual and the front pages, each block by itself."""
    pages = ["docs/guide/*.md", "README.md", "python/DESCRIPTION.md"]
    text = "".join(page.read_text() for pattern in pages for page in CHECKOUT.glob(pattern))
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    chosen = [block for block in blocks if ("widehash.spark" in block) == of_spark]
    assert chosen
    for block in chosen:
        exec(block, dict(names))  # noqa: S102
