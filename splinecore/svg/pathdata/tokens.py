"""The commands and numbers in path data, found for all paths at once, and its faults."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.ragged import Array
from .. import limits

NUMBER = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_EXACT_DIGITS = 15  # a float holds any whole number this long
BOUNDARY = 0  # the code of a dummy command that stands before each path

_ARITIES = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 7, "Z": 0}
ARITY = np.array([_ARITIES.get(chr(code).upper(), 0) for code in range(128)])

# The classes of character. Those from _DIGIT on are part of a number.
_OTHER, _SPACE, _COMMA, _COMMAND, _DIGIT, _DOT, _SIGN, _EXPONENT = range(8)
_MEMBERS = {
    _SPACE: " \t\r\n\f",
    _COMMA: ",",
    _COMMAND: "".join(_ARITIES) + "".join(_ARITIES).lower(),
    _DIGIT: "0123456789",
    _DOT: ".",
    _SIGN: "+-",
    _EXPONENT: "eE",
}
_CLASS_OF = {ord(char): kind for kind, chars in _MEMBERS.items() for char in chars}
_CLASSES = bytes(_CLASS_OF.get(code, _OTHER) for code in range(256))
_ONLY_NUMBERS = bytes(code if _CLASSES[code] >= _DIGIT else 32 for code in range(256))

# The lookahead and back-reference match a number whole, so backtracking cannot split its digits.
_ARGUMENT = r"[\s,]*(?=(?P<{0}>" + NUMBER + r"))(?P={0})"
_ARC = re.compile(
    "".join(
        [*map(_ARGUMENT.format, "abc"), r"[\s,]*(?P<large>[01])[\s,]*(?P<sweep>[01])"]
        + [_ARGUMENT.format(name) for name in "xy"]
    ).encode()
)


class Tokens(NamedTuple):
    letters: Array  # (commands,) ASCII codes
    counts: Array  # (commands,) how many numbers follow each
    values: Array  # (numbers,)
    faults: dict[int, tuple[int, str]]  # (index in its text, cause) for each faulty path


class _Scan:
    """Where the commands and numbers begin in the joined text."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.bounds = ragged.offsets(np.fromiter(map(len, texts), np.intp, len(texts)) + 1)
        limits.enforce(self.bounds[-1], limits.PATH_DATA_BYTES, "the path data")
        self.raw = "\0".join(["", *texts, "   "]).encode("ascii", "replace")
        self.codes = np.frombuffer(self.raw, np.uint8)
        self.classes = classes = np.frombuffer(bytearray(self.raw.translate(_CLASSES)), np.uint8)
        classes[self.bounds] = _COMMAND
        is_command, numeric = classes == _COMMAND, classes >= _DIGIT
        begins = numeric.copy()
        begins[1:] &= ~numeric[:-1] | ((classes[1:] == _SIGN) & (classes[:-1] != _EXPONENT))
        at_least = max(np.count_nonzero(is_command) // 3, np.count_nonzero(begins) // 7)
        limits.enforce(int(at_least), limits.NODES, "the number of nodes")
        self.commands = np.flatnonzero(is_command)
        self.letters = self.codes[self.commands]
        begins[self._after_flags()] = True
        begins &= numeric
        self.second_exponents = self._split_at_second_dots(begins)
        self.numbers = np.flatnonzero(begins)
        self.first_number = np.searchsorted(self.numbers, self.commands)
        self.counts = np.diff(self.first_number, append=len(self.numbers))

    def _after_flags(self) -> Array:
        """Return the positions after arcs' flags, which need no separator after their digit."""
        places = []
        for start in self.commands[self.letters | 32 == ord("a")].tolist():
            position = start + 1
            while arc := _ARC.match(self.raw, position):
                places += [arc.end("large"), arc.end("sweep")]
                position = arc.end()
        return np.array(places, np.intp)

    def _split_at_second_dots(self, begins: Array) -> Array:
        """Begin a number at each dot that follows a dot or an exponent: `.5.5` is two."""
        marks = np.flatnonzero((self.classes == _DOT) | (self.classes == _EXPONENT))
        firsts = np.flatnonzero(begins)
        if (
            len(marks) == len(firsts)
            and (firsts <= marks).all()
            and (marks[:-1] < firsts[1:]).all()
        ):
            return marks[:0]  # every number has exactly one dot or exponent
        number = np.searchsorted(firsts, marks, "right")
        later = np.flatnonzero(number[1:] == number[:-1]) + 1
        is_dot = self.classes[marks[later]] == _DOT
        begins[marks[later[is_dot]]] = True
        return marks[later[~is_dot & (self.classes[marks[later - 1]] == _EXPONENT)]]

    def spelling_faults(self) -> Iterator[tuple[Array, str]]:
        classes = self.classes
        yield np.flatnonzero(classes == _OTHER), "unexpected character"
        digit = self.numbers + (classes[self.numbers] == _SIGN)
        digit += classes[digit] == _DOT
        yield self.numbers[classes[digit] != _DIGIT], "incomplete number"
        exponents = np.flatnonzero(classes == _EXPONENT)
        digit = exponents + 1 + (classes[exponents + 1] == _SIGN)
        yield exponents[classes[digit] != _DIGIT], "incomplete number"
        yield self.second_exponents, "unexpected character"
        if ((classes[1:] == _COMMA) & (classes[:-1] < _DIGIT)).any():
            solid = np.flatnonzero(classes != _SPACE)
            stray = (classes[solid[1:]] == _COMMA) & (classes[solid[:-1]] < _DIGIT)
            yield solid[1:][stray], "stray comma"

    def grammar_faults(self) -> Iterator[tuple[Array, str]]:
        letters, counts, arity = self.letters, self.counts, ARITY[self.letters]
        opening = letters[:-1] == BOUNDARY
        no_move = opening & (letters[1:] != BOUNDARY) & (letters[1:] | 32 != ord("m"))
        yield self.commands[1:][no_move], "it must begin with M"
        surplus = (arity == 0) & (counts > 0)
        yield self.numbers[self.first_number[surplus]], "a number where a command must be"
        arcs = letters | 32 == ord("a")
        place = ragged.ranges(0, counts[arcs]) % 7
        arguments = self.numbers[ragged.ranges(self.first_number[arcs], counts[arcs])]
        flags = arguments[(place == 3) | (place == 4)]
        longer = (self.classes[flags + 1] >= _DIGIT) & ~np.isin(flags + 1, arguments)
        yield flags[longer | (self.codes[flags] | 1 != ord("1"))], "an arc's flag must be 0 or 1"
        short = (arity > 0) & ((counts == 0) | (counts % np.maximum(arity, 1) != 0))
        yield self.commands[np.flatnonzero(short) + 1], "a number is missing"

    def first_faults(self, found: list[tuple[Array, str]]) -> dict[int, tuple[int, str]]:
        faults: dict[int, tuple[int, str]] = {}
        for places, cause in found:
            paths, firsts = np.unique(np.searchsorted(self.bounds, places) - 1, return_index=True)
            for path, place in zip(paths.tolist(), places[firsts].tolist()):
                index = place - int(self.bounds[path]) - 1
                if path not in faults or index < faults[path][0]:
                    faults[path] = (index, cause)
        return faults

    def values(self) -> Array:
        if not len(self.numbers):
            return np.zeros(0)
        text = self.raw.translate(_ONLY_NUMBERS)
        packed = self.numbers[self.classes[self.numbers - 1] >= _DIGIT]
        if len(packed):
            text = np.insert(np.frombuffer(text, np.uint8), packed, 32).tobytes()
        numeric = self.classes >= _DIGIT
        stops = numeric[:-1] & ~numeric[1:]
        stops[packed - 1] = True
        last = np.flatnonzero(stops)
        if (last - self.numbers).max() >= _EXACT_DIGITS or (self.classes == _EXPONENT).any():
            return np.fromstring(text, sep=" ")
        # Reading whole numbers is several times faster, and the division rounds to the same float.
        decimals = np.zeros(len(last), np.intp)
        dots = np.flatnonzero(self.classes == _DOT)
        number = np.arange(len(last)) if len(dots) == len(last) else np.searchsorted(last, dots)
        decimals[number] = last[number] - dots
        whole = np.fromstring(text.replace(b".", b""), np.int64, sep=" ")
        return whole / (10 ** np.arange(_EXACT_DIGITS, dtype=np.int64))[decimals]


def tokenize(texts: Sequence[str]) -> Tokens:
    scan = _Scan(texts)
    faults = scan.first_faults([*scan.spelling_faults(), *scan.grammar_faults()])
    if not faults:
        values = scan.values()
        huge = scan.numbers[np.abs(values) > limits.COORDINATE]
        faults = scan.first_faults([(huge, "a number is too large or not finite")])
        if not faults:
            return Tokens(scan.letters, scan.counts, values, {})
    sound = tokenize(["" if i in faults else text for i, text in enumerate(texts)])
    return sound._replace(faults={**faults, **sound.faults})
