"""Rewrite Inkscape's manifests, after a change to the menu, the options or the methods."""

from pathlib import Path

from splinecore.app.inx import write_manifests

if __name__ == "__main__":
    write_manifests(Path(__file__).parent.parent)
