import pytest

from widehash import Key


@pytest.fixture
def key() -> Key:
    return Key.from_seed(7)
