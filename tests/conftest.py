import os

import pytest

from clausework.gc_tuning import tune_for_one_job

# The compiled editions are millions of objects, which every full collection would go through.
tune_for_one_job()


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """The workers of one run share it, so that each edition is compiled once."""
    base = tmp_path_factory.getbasetemp()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "cache"))
        yield
