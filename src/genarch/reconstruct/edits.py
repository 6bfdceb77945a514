"""Edits replace bases of one copy. A change is a set of edits that stand or fall together."""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import compress, count, pairwise
from typing import NamedTuple

import numpy as np

from genarch.sequence.arrays import Indices
from genarch.sequence.dna import Codes

STRUCTURAL_SIZE = 50


class Edit(NamedTuple):
    copy: int
    start: int
    end: int
    inserted: bytes  # `dna` codes

    @property
    def growth(self) -> int:
        return len(self.inserted) - (self.end - self.start)

    @property
    def size(self) -> int:
        return max(len(self.inserted), self.end - self.start)


class Source(StrEnum):
    RECOMBINANT = "recombinant"
    CROSSOVER = "unequal_crossover"
    ASSEMBLY = "assembly"
    PILEUP = "pileup"
    PHASING = "phasing"


class Change(NamedTuple):
    source: Source
    edits: tuple[Edit, ...]  # sorted and not overlapping
    donor: str = ""  # the panel haplotype that gave the sequence


class Proposal(NamedTuple):
    promise: float  # about the nats that k-mer counts gain; the highest is tried first
    change: Change


def as_codes(letters: bytes) -> Codes:
    return np.frombuffer(letters, dtype=np.uint8)


def edits_on(copy: int, changes: Iterable[Change]) -> list[tuple[Edit, int]]:
    """One copy's edits in order, each with the number of its change."""
    numbered = ((edit, n) for n, change in enumerate(changes) for edit in change.edits)
    return sorted(pair for pair in numbered if pair[0].copy == copy)


def spliced(values: np.ndarray, edits: Sequence[Edit], fills: Iterable[np.ndarray]) -> np.ndarray:
    """Per-base values, with each edit's bases replaced by its fill."""
    pieces, copied = [], 0
    for edit, fill in zip(edits, fills, strict=True):
        pieces += [values[copied : edit.start], fill]
        copied = edit.end
    return np.concatenate([*pieces, values[copied:]])


def applied(codes: Codes, edits: Sequence[Edit]) -> Codes:
    return spliced(codes, edits, (as_codes(edit.inserted) for edit in edits))


def spans_before(edits: Sequence[Edit]) -> Indices:
    """[edit, (start, end)]."""
    return np.array([(edit.start, edit.end) for edit in edits], dtype=np.int64).reshape(-1, 2)


def spans_after(edits: Sequence[Edit]) -> Indices:
    growths = np.array([edit.growth for edit in edits], dtype=np.int64)
    total = np.cumsum(growths)
    return spans_before(edits) + np.column_stack([total - growths, total])


def clusters(edits: Sequence[Edit], distance: int) -> Iterator[Sequence[Edit]]:
    """Runs of edits on one copy with fewer than `distance` bases between neighbours."""
    apart = (a.copy != b.copy or b.start - a.end >= distance for a, b in pairwise(edits))
    cuts = [0, *compress(count(1), apart), len(edits)] if edits else []
    return (edits[first:last] for first, last in pairwise(cuts))


def trimmed(edit: Edit, codes: Codes) -> Edit:
    """Without the bases at either end that replace themselves."""
    old, new = codes[edit.start : edit.end], as_codes(edit.inserted)
    tail = _common_prefix(old[::-1], new[::-1])
    old, new = old[: len(old) - tail], new[: len(new) - tail]
    head = _common_prefix(old, new)
    return Edit(edit.copy, edit.start + head, edit.end - tail, new[head:].tobytes())


def _common_prefix(first: Codes, second: Codes) -> int:
    length = min(len(first), len(second))
    return int(np.argmax(np.append(first[:length] != second[:length], True)))
