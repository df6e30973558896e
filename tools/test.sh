#!/bin/sh
# Set up a virtual environment and run the tests on all cores. Arguments go to pytest:
# -n0 keeps them in one process.
# PYTHON, VENV, NUMPY and INKEX choose the interpreter, the folder and the versions.
set -eu
cd "$(dirname "$0")/.."
venv=${VENV:-.venv}
"${PYTHON:-python3}" -m venv "$venv"
"$venv/bin/pip" install --quiet --editable ".[test]" "${NUMPY:-numpy}"
"$venv/bin/pip" install --quiet --no-deps "${INKEX:-inkex}"
export OPENBLAS_NUM_THREADS=1  # each core has its own process
exec "$venv/bin/python" -m pytest --numprocesses=auto --maxprocesses=8 --dist=worksteal "$@"
