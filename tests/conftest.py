import os
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings

# The tests fill the cores already, so more threads would only wait for each other. Set before NumPy is imported.
os.environ.setdefault("OMP_NUM_THREADS", "1")

NUMBERS_ONLY = {"analysis", "designs", "evaluate", "model", "studies"}  # folders that do not test the making of records

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party data beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the third-party data in ../shared is absent")
    return folder


@pytest.fixture(scope="session")
def artificial_once():
    from quakespan.motions import artificial

    return cache(artificial.read_artificial)


@pytest.fixture(scope="module", autouse=True)
def shared_artificial_sets(request, artificial_once):
    """Where only numbers are tested, each artificial set is made once."""
    with pytest.MonkeyPatch.context() as patch:
        if request.path.relative_to(Path(__file__).parent).parts[0] in NUMBERS_ONLY:
            patch.setattr("quakespan.motions.artificial.read_artificial", artificial_once)
        yield
