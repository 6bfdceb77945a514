"""Reads that never came: stretches that every haplotype has, and no read covers.

A person who lacks such a stretch has pairs that lead into it and come out elsewhere. Where
`regions` missed it, or the file was cut down, the pairs at its edges are whole, or simply stop.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from genarch.mapping.pairing import LONE_MATE_PENALTY
from genarch.sage.robust import ALLELIC_COST, RobustModel
from genarch.sage.runs import best_runs
from genarch.sequence.reads import Reads
from genarch.sequence.seeds import MISSING, Sketch

_STEP = 100
_SCARCE = 0.15  # of the reads that all copies would give
_MIN_LOST_READS = 25
_UNIVERSAL = 0.9  # the share of haplotypes that have a stretch
_SHARED_LANDMARKS = 0.25  # the share of its landmarks that shows them to
_MIN_JUNCTION_PAIRS = 0.3  # of those that span a point of one copy


class Void(NamedTuple):
    haplotype: int
    start: int
    end: int


def find_voids(model: RobustModel, member: int, reads: Reads) -> Iterator[Void]:
    sample, haplotype = model.sample, model.classes[member][0]
    start, end = model.segments[member].starts[0], model.segments[member].ends[-1]
    places, insert = model.places(member), sample.inserts.median
    is_lone = ~places.has_both_mates & reads.is_paired[places.fragments]
    is_lead = is_lone & ~model.reads.fits_paralog[places.fragments]
    is_lead &= places.costs <= LONE_MATE_PENALTY + ALLELIC_COST
    fitting = places.middles[~is_lone & (places.costs <= 3 * ALLELIC_COST)]
    counts = (
        np.histogram(fitting, np.arange(start, end + 1, _STEP))[0]
        if end > start + _STEP
        else np.zeros(0)
    )
    expected = model.depth.density * sample.ploidy * _STEP
    for run in best_runs(2 * _SCARCE * expected - counts, 2 * _SCARCE * _MIN_LOST_READS):
        void = Void(haplotype, int(start + run.start * _STEP), int(start + run.stop * _STEP))
        to_edges = np.abs(places.middles[is_lead, None] - np.array(void[1:])).min(axis=1)
        leading_in = np.count_nonzero(to_edges < insert)
        # Inside, a short new allele or a deletion between long repeats may show no junction.
        is_long = void.end - void.start > 2 * insert
        is_terminal = run.start == 0 or run.stop == len(counts)
        has_junction = leading_in >= _MIN_JUNCTION_PAIRS * model.depth.density * insert
        if not has_junction and (is_terminal or (is_long and _is_universal(model, void))):
            yield void


def _is_universal(model: RobustModel, void: Void) -> bool:
    """Whether nearly all the haplotypes have most of it, in one piece or another."""
    panel = model.sample.panel
    own = Sketch.of(panel.sequences[void.haplotype][void.start : void.end])
    held = np.zeros(len(own.keys))
    for haplotype, *_ in model.classes:
        rows = own.table.find(Sketch.of(panel.sequences[haplotype]).keys)[0]
        held[rows[rows != MISSING]] += 1
    return bool(np.sum(held >= _UNIVERSAL * len(model.classes)) > _SHARED_LANDMARKS * len(held))
