"""The way by which a run came in, as far as its result depends on that."""

from typing import NamedTuple


class Door(NamedTuple):
    inkscape: bool = False  # lengths hold on the page as Inkscape draws it, not as a browser does
    menu: bool = False  # a person chose the job and sees the drawing; no script counts on it


COMMAND = Door()
