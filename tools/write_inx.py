"""Rewrite the .inx files at the top of the project, after a change to options or methods."""

from pathlib import Path

from splinecore.app.inx import inx_files

if __name__ == "__main__":
    for name, data in inx_files().items():
        (Path(__file__).parent.parent / name).write_bytes(data)
