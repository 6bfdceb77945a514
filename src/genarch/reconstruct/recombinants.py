"""Changes that take sequence from panel haplotypes, or from the sample's other copy.

- A recombinant follows a donor over a run of the differences between it and the draft.
- Unequal crossover joins two places with the same landmark. It cuts the loop between them out of a
  draft, or puts a donor's loop into a draft where that has the landmark.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from genarch.reconstruct.differences import differences
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Change, Edit, Proposal, Source
from genarch.reconstruct.kmer_counts import KmerCounts
from genarch.reconstruct.screening import MIN_NATS
from genarch.sage.runs import best_runs
from genarch.sequence.arrays import Floats, Indices
from genarch.sequence.seeds import Sketch

_SHORTEST_LOOP = 1000
_MAX_COPIES = 8
_MIN_LOOP_NATS = 30
_LOOPS_PER_DONOR = 2
_CONTEXT_LANDMARKS = 60


@dataclass(frozen=True)
class Donor:
    name: str
    sketch: Sketch
    kmers: Indices

    @cached_property
    def loops(self) -> Indices:
        """[loop, (first landmark, last landmark)]."""
        first, last = self.sketch.table.matches(self.sketch.keys, _MAX_COPIES)
        positions = self.sketch.positions
        is_loop = positions[last] - positions[first] >= _SHORTEST_LOOP
        return np.column_stack([first, last])[is_loop]


def propose(
    drafts: Sequence[Draft], donors: Sequence[Donor], counts: KmerCounts
) -> Iterator[Proposal]:
    own = [Donor("", d.sketch, kmers) for d, kmers in zip(drafts, counts.on_drafts, strict=True)]
    adding, removing = counts.step_gains(1), counts.step_gains(-1)
    for copy, target in enumerate(own):
        for gain, first, last in _best_loops(target, removing):
            start, end = target.sketch.positions[[first, last]].tolist()
            yield Proposal(gain, Change(Source.CROSSOVER, (Edit(copy, start, end, b""),)))
    for donor in [*donors, *own]:
        loops = list(_best_loops(donor, adding))
        for copy, target in enumerate(own):
            if donor is not target:
                yield from _recombinants(drafts[copy], copy, donor, counts)
            for gain, first, last in loops:
                yield from _loop_insertion(target.sketch, copy, donor, first, last, gain)


def _recombinants(draft: Draft, copy: int, donor: Donor, counts: KmerCounts) -> Iterator[Proposal]:
    spans = differences(draft.sketch, donor.sketch, counts.k)
    spans = spans[(spans[:, 1] > draft.shared[0]) & (spans[:, 0] < draft.shared[1])]
    windows = (spans - np.array([1, 0, 1, 0]) * (counts.k - 1)).clip(min=0)
    gains = counts.exchange_gains(counts.on_drafts[copy], donor.kmers, windows)
    for run in best_runs(gains, MIN_NATS):
        edits = tuple(
            Edit(copy, start, end, donor.sketch.codes[first:last].tobytes())
            for start, end, first, last in spans[run].tolist()
        )
        yield Proposal(float(gains[run].sum()), Change(Source.RECOMBINANT, edits, donor.name))


def _best_loops(donor: Donor, gains: Floats) -> Iterator[tuple[float, int, int]]:
    """(gain, first landmark, last landmark) for the best few loops that don't overlap."""
    totals = np.append(0, np.cumsum(gains[donor.kmers]))
    starts, ends = donor.sketch.positions[donor.loops].clip(max=len(donor.kmers)).T
    loop_gains = np.append(totals[ends] - totals[starts], 0)
    for _ in range(_LOOPS_PER_DONOR):
        best = int(np.argmax(loop_gains))
        if loop_gains[best] >= _MIN_LOOP_NATS:
            first, last = donor.loops[best].tolist()
            yield float(loop_gains[best]), first, last
            loop_gains[:-1][(starts < ends[best]) & (ends > starts[best])] = 0


def _loop_insertion(
    target: Sketch, copy: int, donor: Donor, first: int, last: int, gain: float
) -> Iterator[Proposal]:
    """Where the draft's surroundings are most like the loop's. The likelier copy goes first."""
    source = donor.sketch
    around = _around(source, first, last)
    likeness = {
        site: np.isin(around, _around(target, site, site)).mean()
        for site in np.flatnonzero(target.keys == source.keys[first]).tolist()
    }
    if likeness:
        site = max(likeness, key=likeness.__getitem__)
        at = int(target.positions[site])
        loop = source.codes[source.positions[first] : source.positions[last]].tobytes()
        change = Change(Source.CROSSOVER, (Edit(copy, at, at, loop),), donor.name)
        yield Proposal(gain * (0.9 + 0.1 * likeness[site]), change)


def _around(sketch: Sketch, first: int, last: int) -> Indices:
    before = sketch.keys[max(first - _CONTEXT_LANDMARKS, 0) : first]
    return np.append(before, sketch.keys[last : last + _CONTEXT_LANDMARKS])
