import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def fifo():
    return ROOT / "examples/fifo.btor2"


@pytest.fixture
def endless():
    """A model that no check gets to the end of."""
    return ROOT / "tests/endless.btor2"


@pytest.fixture
def workspace(tmp_path):
    """A folder to write in, with a copy of the examples."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    return tmp_path
