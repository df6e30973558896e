#!/bin/sh
# Set up a virtual environment and run the tests on all cores. Arguments go to pytest:
# -n0 keeps them in one process.
# PYTHON and VENV choose the interpreter and the folder, and VERSIONS a file of pip's constraints.
set -eu
cd "$(dirname "$0")/.."
venv=${VENV:-.venv}
install() { "$venv/bin/pip" install --quiet --no-compile ${VERSIONS:+--constraint "$VERSIONS"} "$@"; }
"${PYTHON:-python3}" -m venv "$venv"
install --editable ".[test]"
install --no-deps inkex
unset PYTHONDONTWRITEBYTECODE  # only what is imported gets compiled, and only once
exec "$venv/bin/python" -m pytest --numprocesses=auto --maxprocesses=8 --dist=worksteal "$@"
