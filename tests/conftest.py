"""What holds for every test, and what the commands that they start inherit."""

import os

import pytest

# Compiling the package anew would take most of each command's time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core has its own process


@pytest.fixture(autouse=True, scope="session")
def net_catches_nothing():
    """The safety net is no method: whatever a test smooths has to be sound without it."""
    from splinecore.pipeline import safety_net, smoothing

    def caught(*args):
        assert safety_net.caught(*args) == {}
        return {}

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(smoothing, "caught", caught)
        yield
