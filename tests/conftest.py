import gc
import os

import pytest
from filelock import FileLock
from hypothesis import settings

import calling
from running import ROOT
from toothtables.common.resources import collect_seldom
from toothtables.standards.loading import load_profile

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SAMPLE = ["--phi", "1.12", "--phi", "1.41", "--formula", "6x3x2", "--formula", "3x2x2", "--formula", "6x2"]
SAMPLE += ["--formula", "3(1)3(3)2(5)", "--formula", "2x2x2x(1+1)"]  # one at each φ
SLOWEST = {f"test_{name}" for name in ("build", "handbooks", "assignments", "finder", "pages", "verify", "search")}


def pytest_collection_modifyitems(items):
    """The slowest files go first, so that the workers end together."""
    items.sort(key=lambda item: item.path.stem not in SLOWEST)


def pytest_collection_finish():
    """The collector would walk all modules and tests again at each of its passes."""
    gc.freeze()
    collect_seldom()


@pytest.fixture(scope="session")
def r40():
    return load_profile("r40")


@pytest.fixture(scope="session")
def shared_build(tmp_path_factory):
    """Builds an edition once for all of xdist's workers, and returns its folder. Read only."""
    top = tmp_path_factory.getbasetemp()
    top = top.parent if "PYTEST_XDIST_WORKER" in os.environ else top

    def build(name, *arguments):
        with FileLock(top / f"{name}.lock"):
            if not (top / name / "data").exists():
                calling.build("--out", top / name, *arguments)
        return top / name

    return build


@pytest.fixture(scope="session")
def sample_edition(shared_build):
    """Data, site and PDFs of a few formulas in both languages; φ 1.41 `6x2` has empty practical tables."""
    return shared_build("sample", "--profile", ROOT / "tests/data/sample.toml", *SAMPLE)
