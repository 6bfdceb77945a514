"""Identical sequence at, inside and outside the breakpoints of a region [start, end).

        outside   inside          inside   outside
        ...ACTG | GTC.................GTC | ACTG...
              at ^^                        ^^ at: the same letters follow or precede both ends

Each measure is a pair of equal stretches. Sequences come from `Scoring.normalised`, and an unknown
letter ends a stretch.
"""

from typing import NamedTuple

from genarch.age.scoring import UNKNOWN


class Repeat(NamedTuple):
    first: int
    second: int
    length: int


def identity_at(sequence: str, start: int, end: int) -> Repeat:
    """How far the region can slide, left and right together, with the same result."""
    if start == end:
        return Repeat(start, end, 0)
    left = _shared_prefix(sequence[:start][::-1], sequence[:end][::-1])
    right = _shared_prefix(sequence[start:], sequence[end:])
    return Repeat(start - left, end - left, left + right)


def identity_outside(sequence: str, start: int, end: int) -> Repeat:
    """The longest stretch that both ends the left flank and begins the right one."""
    length = _longest_overlap(sequence[:start], sequence[end:])
    return Repeat(start - length, end, length)


def identity_inside(sequence: str, start: int, end: int) -> Repeat:
    """The longest stretch that both begins and ends the region, without overlapping itself."""
    half = (end - start) // 2
    length = _longest_overlap(sequence[end - half : end], sequence[start : start + half])
    return Repeat(start, end - length, length)


def _shared_prefix(a: str, b: str) -> int:
    differences = (n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x != y or x == UNKNOWN)
    return next(differences, min(len(a), len(b)))


def _longest_overlap(before: str, after: str) -> int:
    """The longest suffix of `before` that is a prefix of `after`."""
    after = after.partition(UNKNOWN)[0]
    best, length = 0, 1
    # Each search either finds a longer overlap or skips the lengths that cannot be one.
    while length <= min(len(before), len(after)):
        position = after.find(before[-length:])
        if position < 0:
            break
        length += position
        if before.endswith(after[:length]):
            best, length = length, length + 1
    return best
