"""A finished draft as variants of its called haplotype, which spell it exactly when applied."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import edlib
import numpy as np

from genarch.reconstruct.draft import NOBODY, Draft
from genarch.reconstruct.edits import STRUCTURAL_SIZE, Edit, as_codes, trimmed
from genarch.sequence.arrays import Indices
from genarch.sequence.chaining import best_chain
from genarch.sequence.dna import Codes, reverse_complement_codes
from genarch.sequence.seeds import Sketch

_ALIKE = 0.2  # edits for each base, up to which two alleles count as versions of each other
_MIN_MATCHES_BETWEEN = 3


class Variant(NamedTuple):
    start: int
    end: int
    inserted: Codes
    kind: str  # SNV, INDEL or MNV; from STRUCTURAL_SIZE on DEL, INS, DUP, INV or CPX
    changes: list[int]  # that made it, the latest first


def variants_of(draft: Draft, is_reversed: bool = False) -> list[Variant]:
    """Left-aligned and in order, on the called haplotype or on its reverse complement."""
    called, result = draft.called, draft.whole
    origins, removed_by = draft.whole_origins, draft.removed_by
    if is_reversed:
        called, result = reverse_complement_codes(called), reverse_complement_codes(result)
        origins = np.where(origins < 0, origins, len(called) - 1 - origins)[::-1]
        removed_by = removed_by[::-1]
    variants: list[Variant] = []
    for whole in _replacements(origins, len(called)):
        for start, end, first, last in _parts(whole, called, result):
            authors = np.append(~origins[first:last], removed_by[start:end])
            if authors.max(initial=NOBODY) < 0:  # the aligner put it among unchanged bases
                authors = np.append(~origins[slice(*whole[2:])], removed_by[slice(*whole[:2])])
            edit = trimmed(Edit(0, start, end, result[first:last].tobytes()), called)
            if edit.size:
                edit = _left_aligned(edit, called, variants[-1].end + 1 if variants else 1)
                changes = np.unique(authors[authors >= 0])[::-1].tolist()
                kind = _kind(edit, called)
                variants.append(
                    Variant(edit.start, edit.end, as_codes(edit.inserted), kind, changes)
                )
    return variants


Spans = tuple[int, int, int, int]  # start and end on the called haplotype, then on the result


def _replacements(origins: Indices, length: int) -> list[Spans]:
    kept = np.flatnonzero(origins >= 0)
    old, new = np.r_[-1, origins[kept], length], np.r_[-1, kept, len(origins)]
    at = np.flatnonzero((np.diff(old) > 1) | (np.diff(new) > 1))
    return _joined(np.column_stack([old[at] + 1, old[at + 1], new[at] + 1, new[at + 1]]).tolist())


def _joined(parts: Sequence[Spans]) -> list[Spans]:
    """A variant that changes the length needs unchanged bases around it, for its VCF anchor."""
    joined: list[Spans] = []
    for start, end, first, last in parts:
        if joined and start - joined[-1][1] < _MIN_MATCHES_BETWEEN:
            old_start, old_end, old_first, old_last = joined[-1]
            if end - start != last - first or old_end - old_start != old_last - old_first:
                start, first = old_start, old_first
                joined.pop()
        joined.append((start, end, first, last))
    return joined


def _parts(whole: Spans, called: Codes, result: Codes) -> list[Spans]:
    """Two versions of one sequence are split into their differences."""
    start, end, first, last = whole
    points = best_chain(Sketch.of(called[start:end]), Sketch.of(result[first:last]))
    corners = [(start, first), *(points + np.array([start, first])).tolist(), (end, last)]
    pieces = ((a, b, c, d) for (a, c), (b, d) in pairwise(corners))
    return _joined([part for piece in pieces for part in _split(piece, called, result)])


def _split(piece: Spans, called: Codes, result: Codes) -> Iterator[Spans]:
    start, end, first, last = piece
    old, new = called[start:end], result[first:last]
    shorter = min(len(old), len(new))
    most_edits = round(_ALIKE * shorter)
    if not shorter:
        yield piece
    elif abs(len(old) - len(new)) < STRUCTURAL_SIZE:
        most_edits += abs(len(old) - len(new)) + 2
        cigar = edlib.align(new.tobytes(), old.tobytes(), task="path", k=most_edits)["cigar"]
        yield from _differences(cigar, start, first) if cigar else [piece]
    else:  # one long gap, where it leaves the fewest mismatches to either side
        before = np.append(0, np.cumsum(old[:shorter] != new[:shorter]))
        after = np.append(0, np.cumsum((old[-shorter:] != new[-shorter:])[::-1]))[::-1]
        head = int(np.argmin(before + after))
        tail = shorter - head
        if before[head] + after[head] > most_edits:
            yield piece
            return
        if head:
            yield from _split((start, start + head, first, first + head), called, result)
        yield start + head, end - tail, first + head, last - tail
        if tail:
            yield from _split((end - tail, end, last - tail, last), called, result)


def _differences(cigar: str, start: int, first: int) -> Iterator[Spans]:
    for count, operation in re.findall(r"(\d+)(\D)", cigar):
        end, last = start + int(count) * (operation != "I"), first + int(count) * (operation != "D")
        if operation != "=":
            yield start, end, first, last
        start, first = end, last


def _left_aligned(edit: Edit, called: Codes, leftmost: int) -> Edit:
    _, start, end, inserted = edit
    if start < end and inserted:
        return edit
    unit = as_codes(inserted) if inserted else called[start:end]
    shift = 0
    while start - shift > leftmost and called[start - shift - 1] == unit[~shift % len(unit)]:
        shift += 1
    return Edit(0, start - shift, end - shift, np.roll(as_codes(inserted), shift).tobytes())


def _kind(edit: Edit, called: Codes) -> str:
    if edit.size < STRUCTURAL_SIZE:
        return "INDEL" if edit.growth else "SNV" if edit.size == 1 else "MNV"
    if _are_alike(edit.inserted, reverse_complement_codes(called[edit.start : edit.end])):
        return "INV"
    if 2 * abs(edit.growth) < edit.size:
        return "CPX"
    if edit.growth < 0:
        return "DEL"
    neighbours = called[edit.end :][: edit.size], called[: edit.start][-edit.size :]
    return "DUP" if any(_are_alike(edit.inserted, each, 0.01) for each in neighbours) else "INS"


def _are_alike(letters: bytes, codes: Codes, rate: float = _ALIKE) -> bool:
    most = round(rate * len(letters))
    if not letters or abs(len(letters) - len(codes)) > most:
        return False
    return edlib.align(letters, codes.tobytes(), k=most)["editDistance"] >= 0
