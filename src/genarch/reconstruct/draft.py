"""One copy under repair: a window of a called haplotype, and where each of its bases came from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from genarch.reconstruct.edits import Edit, applied, spliced
from genarch.sequence.arrays import Indices
from genarch.sequence.dna import Codes
from genarch.sequence.seeds import Sketch

NOBODY = -1


@dataclass(frozen=True)
class Draft:
    called: Codes  # the whole called haplotype
    window: tuple[int, int]  # the part of it that `codes` stands for
    codes: Codes
    shared: tuple[int, int]  # in `codes`; only edits that touch it are made
    origins: Indices  # for each base its position in `called`, or ~(the change that made it)
    removed_by: Indices  # for each base of `called` the change that took it out, or NOBODY

    @classmethod
    def of(cls, called: Codes, shared: Sequence[int], padding: int) -> Self:
        start, end = padded(shared, padding, len(called))
        inner = int(shared[0]) - start, int(shared[1]) - start
        kept = np.full(len(called), NOBODY)
        return cls(called, (start, end), called[start:end], inner, np.arange(start, end), kept)

    @cached_property
    def sketch(self) -> Sketch:
        return Sketch.of(self.codes)

    @property
    def whole(self) -> Codes:
        """With the called haplotype's flanks."""
        start, end = self.window
        return np.concatenate([self.called[:start], self.codes, self.called[end:]])

    @property
    def whole_length(self) -> int:
        return len(self.called) + len(self.codes) - (self.window[1] - self.window[0])

    @property
    def whole_origins(self) -> Indices:
        start, end = self.window
        return np.concatenate([np.arange(start), self.origins, np.arange(end, len(self.called))])

    def allows(self, edit: Edit) -> bool:
        return edit.end > self.shared[0] and edit.start < self.shared[1]

    def edited(self, numbered: Sequence[tuple[Edit, int]]) -> Self:
        """`numbered` holds sorted edits, each with the number of its change."""
        if not numbered:
            return self
        edits = [edit for edit, _ in numbered]
        removed_by = self.removed_by.copy()
        for edit, number in numbered:
            origins = self.origins[edit.start : edit.end]
            removed_by[origins[origins >= 0]] = number
        fills = (np.full(len(edit.inserted), ~number) for edit, number in numbered)
        return replace(
            self,
            codes=applied(self.codes, edits),
            shared=(_lifted(self.shared[0], edits), _lifted(self.shared[1], edits)),
            origins=spliced(self.origins, edits, fills),
            removed_by=removed_by,
        )


def padded(span: Sequence[int], padding: int, length: int) -> tuple[int, int]:
    return max(int(span[0]) - padding, 0), min(int(span[1]) + padding, length)


def _lifted(position: int, edits: Sequence[Edit]) -> int:
    return position + sum(
        edit.growth if edit.end <= position else min(edit.start + len(edit.inserted) - position, 0)
        for edit in edits
        if edit.start < position
    )
