"""What the commands that the tests start inherit."""

import os

# Compiling the package anew would take most of each command's time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core has its own process
