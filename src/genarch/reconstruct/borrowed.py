"""A finished reconstruction, set on its called records as they were before their gaps were filled.

The search works on filled haplotypes, so that the reads from a gap have a place. A borrowed base
is the sample's only where a read pair matches it exactly; the others go back to N.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from genarch.panel.index import Panel
from genarch.reconstruct.draft import NOBODY, Draft
from genarch.reconstruct.edits import Change, Source
from genarch.reconstruct.refine import Kept, Reconstruction
from genarch.reconstruct.scoring import Credit
from genarch.reconstruct.small_variants import mate_depths
from genarch.sequence.dna import UNKNOWN


def on_records(result: Reconstruction, panel: Panel, haplotypes: Sequence[int]) -> Reconstruction:
    """Each fill becomes a change of its own, which names its donor."""
    drafts, kept, lengths = [], list(result.kept), result.evidence.reads.bases.lengths
    for haplotype, draft, fit in zip(haplotypes, result.drafts, result.after.copies, strict=True):
        positions, record = panel.record_positions(haplotype), panel.unfilled(haplotype)
        codes = draft.codes.copy()
        origins = np.where(draft.origins < 0, draft.origins, positions[draft.origins.clip(min=0)])
        removed_by = np.full(len(record), NOBODY)
        removed_by[positions[positions >= 0]] = draft.removed_by[positions >= 0]
        exact = fit.places.take(fit.places.costs == 0)
        for gap in panel.fills(haplotype):
            is_borrowed = (draft.origins >= gap.start) & (draft.origins < gap.end)
            is_unread = mate_depths(exact, lengths, len(codes))[: len(codes)] == 0
            codes[is_borrowed & is_unread] = UNKNOWN
            origins[is_borrowed] = ~len(kept)
            removed_by[gap.record_start : gap.record_end] = len(kept)
            support = np.unique(exact.fragments[is_borrowed.take(exact.middles, mode="clip")])
            change = Change(Source.RECOMBINANT, (), panel.names[gap.donor])
            kept.append(Kept(change, Credit(0, len(support)), 0))
        window = panel.before_filling(haplotype, *draft.window)
        drafts.append(Draft(record, window, codes, draft.shared, origins, removed_by))
    return replace(result, drafts=drafts, kept=kept)
