"""What reconstruction starts from: the called haplotypes, the locus's reads and likely donors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from genarch.reconstruct.draft import Draft, padded
from genarch.reconstruct.scoring import Library, Scorer
from genarch.recruit.bait import Bait, panel_kmers
from genarch.sage.foreign import Foreign
from genarch.sage.robust import RobustModel
from genarch.sequence.arrays import Flags, Indices
from genarch.sequence.dna import Codes
from genarch.sequence.reads import Reads

_MAX_DONORS = 30


@dataclass(frozen=True)
class Evidence:
    drafts: list[Draft]
    reads: Reads
    unmatched: Indices
    library: Library
    donors: dict[str, Codes]
    paralogs: list[tuple[Codes, float]]  # those that the sample has, with their copies
    is_of_paralog: Flags  # the reads that fit a known paralog far better
    is_doubtful: Flags  # and those that may be an unknown one's
    left_out: Reads  # those that are
    foreign: Foreign
    is_reliable: bool  # enough to change anything by

    @classmethod
    def of(cls, model: RobustModel, foreign: Foreign, reads: Reads, called: Sequence[int]) -> Self:
        """`model` is the sample on its visible panel, as genotyping measured it."""
        panel, inserts = model.sample.panel, model.sample.inserts
        library = Library(
            model.depth, inserts, model.sample.insert_costs, model.settings.segment_length
        )
        padding = 2 * inserts.longest
        drafts = [Draft.of(panel.sequences[h], model.spans[h], padding) for h in called]
        unmatched = model.sample.penalties(model.settings.unmatched_penalty)
        # A read that a flank of the panel explains need cost no more than it does there.
        unmatched[model.fragments] = np.minimum(
            unmatched[model.fragments], model.reads.best_costs + model.unmatched
        )
        kept = np.flatnonzero(~_from_flanks(model, reads, drafts, library) & ~foreign.is_left_out)
        donors = {}
        for haplotype in dict.fromkeys([*called, *_donors(model)]):
            codes = panel.sequences[haplotype]
            start, end = padded(model.spans[haplotype], padding, len(codes))
            donors[panel.names[haplotype]] = codes[start:end]
        # Where an unknown paralog has shown itself, a read that fits nothing may be its too.
        is_stray = ~model.reads.fits_panel & foreign.is_left_out.any()
        return cls(
            drafts,
            reads.take(kept),
            unmatched[kept],
            library,
            donors,
            paralogs=[(panel.paralogs[n], c) for n, c in enumerate(model.paralog_copies) if c],
            is_of_paralog=_of_paralogs(model, reads)[kept],
            is_doubtful=(foreign.is_doubtful | is_stray)[kept],
            left_out=reads.take(np.flatnonzero(foreign.is_left_out)),
            foreign=foreign,
            is_reliable=not foreign.is_widespread,
        )

    def with_reads(self, more: Reads) -> Self:
        return replace(
            self,
            reads=Reads.concatenate([self.reads, more]),
            unmatched=np.append(self.unmatched, np.full(len(more), self.unmatched.max())),
            is_of_paralog=np.pad(self.is_of_paralog, (0, len(more))),
            is_doubtful=np.pad(self.is_doubtful, (0, len(more))),
        )


def _of_paralogs(model: RobustModel, reads: Reads) -> Flags:
    """With those that only a paralog's k-mers recruited, most of them from repeats elsewhere."""
    sample = model.sample
    if not sample.panel.paralog_paths:
        return model.reads.is_of_paralog
    is_baited = Bait.of(panel_kmers(sample.panel, sample.visible)).takes(reads)
    return model.reads.is_of_paralog | ~(is_baited | model.reads.fits_panel)


def _from_flanks(
    model: RobustModel, reads: Reads, drafts: Sequence[Draft], library: Library
) -> np.ndarray:
    """The fragments that fit the panel outside the scored interval, and not at a draft's ends."""
    is_outside = model.reads.fits_panel.copy()
    is_outside[model.fragments] = False
    outside = np.flatnonzero(is_outside)
    if len(outside):
        reach = 3 * library.inserts.longest
        ends = [part for draft in drafts for part in (draft.codes[:reach], draft.codes[-reach:])]
        limits = model.reads.cost_limits[outside].astype(np.int64)
        for places in Scorer(reads.take(outside), limits, library).places(ends):
            is_outside[outside[places.fragments]] = False
    return is_outside


def _donors(model: RobustModel) -> list[int]:
    """Haplotypes chosen one by one, each for the reads that those before it explain worst."""
    costs = np.array([o.best_costs(model.unmatched).astype(np.int16) for o in model.options])
    alone = costs.sum(axis=1)
    best = costs.max(axis=0)
    chosen: list[int] = []
    waiting = np.arange(len(costs))
    while len(waiting) and len(chosen) < _MAX_DONORS:
        open_reads = np.flatnonzero(best)
        totals = np.minimum(costs[np.ix_(waiting, open_reads)], best[open_reads]).sum(axis=1)
        member = waiting[np.lexsort((alone[waiting], totals))[0]]
        chosen.append(model.classes[member][0])
        best, waiting = np.minimum(best, costs[member]), waiting[waiting != member]
    return chosen
