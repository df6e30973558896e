"""A status line on a terminal, for work that takes more than a moment."""

import sys
import threading
import time

DELAY = 1.0  # seconds before it first shows
TICK = 0.25


class Progress:
    def __init__(self, total: int) -> None:
        self._total, self._label, self._shown = total, "", 0
        self._started = time.monotonic()
        self._lock, self._stop = threading.Lock(), threading.Event()

    def __enter__(self) -> "Progress":
        if sys.stderr.isatty():
            threading.Thread(target=self._tick, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._write("")

    def begin(self, number: int, name: str) -> None:
        place = f" ({number} of {self._total})" if self._total > 1 else ""
        self._label = f"Smoothing {name[-40:]}{place}"

    def say(self, line: str) -> None:
        self._write(line + "\n")

    def _write(self, text: str, status: bool = False) -> None:
        with self._lock:
            if not (status and self._stop.is_set()):
                sys.stderr.write(("\r" + " " * self._shown + "\r") * bool(self._shown) + text)
                sys.stderr.flush()
                self._shown = len(text) * status

    def _tick(self) -> None:
        self._stop.wait(DELAY - TICK)
        while not self._stop.wait(TICK):
            self._write(f"{self._label}, {time.monotonic() - self._started:.0f} s", status=True)
