"""The objects that a run passes over, and why."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

TO_PATH = "use Path > Object to Path first"


@dataclass
class Skips:
    skipped: list[str] = field(default_factory=list)  # one line each
    left_alone: Counter[str] = field(default_factory=Counter)  # by kind of object
    rectangles: int = 0  # among the skipped

    def skip(self, name: str, cause: str, tag: str = "") -> None:
        self.skipped.append(f"Skipped {name}: {cause}.")
        self.rectangles += tag == "rect"
