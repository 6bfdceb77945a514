"""The reasons to doubt a call that its own reads and scores give."""

import numpy as np

from genarch.sage.call import Call, NoCall

Doubts = dict[str, str]  # each warning's evidence, as a sentence

LOW_DEPTH_PER_COPY = 4
_UNEVEN_VARIATION = 0.4
_MAX_EMPTY_SHARE = 0.3
_DEPTH_DISAGREEMENT = 0.15
_LOW_QUALITY = 20


def call_doubts(call: Call | NoCall) -> Doubts:
    if isinstance(call, NoCall):
        return {"too_few_reads": f"{call.scored_reads:,} pairs fit the locus: {call.depth:.2f}x."}
    return _of_the_fit(call) | _of_the_depth(call) | _of_the_search(call)


def _of_the_fit(call: Call) -> Doubts:
    doubts = {}
    if misfits := call.misfits:
        bases = sum(misfit.end - misfit.start for misfit in misfits)
        doubts["poor_fit"] = f"The reads disagree with {bases:,} bases; misfits.tsv says where."
    return doubts


def _of_the_depth(call: Call) -> Doubts:
    sample, variation, doubts = call.model.sample, call.measured.depth.variation, {}
    counts = np.concatenate(call.assignment.counts)
    expected = np.concatenate([t.expected for t in call.model.templates(call.genotype)])
    empty_share = np.mean((counts < 0.1 * expected) & (expected >= 5))
    if call.depth < LOW_DEPTH_PER_COPY * sample.ploidy:
        doubts["low_depth"] = f"Each copy has {call.depth / sample.ploidy:.1f}x."
    if variation > _UNEVEN_VARIATION or empty_share > _MAX_EMPTY_SHARE:
        doubts["uneven_depth"] = (
            f"It varies by {variation:.0%}, and {empty_share:.0%} of the locus has next to none."
        )
    if sample.depth and abs(call.depth / sample.depth - 1) > _DEPTH_DISAGREEMENT:
        doubts["depth_mismatch"] = f"It says {sample.depth:g}x, and they show {call.depth:.1f}x."
    return doubts


def _of_the_search(call: Call) -> Doubts:
    panel, ranking, doubts = call.model.sample.panel, call.ranking, {}
    if call.phase_rival is not None:
        rival = (panel.names[call.model.classes[m][0]] for m in ranking.genotype(call.phase_rival))
        doubts["phase_ambiguous"] = f"The rival is {' with '.join(rival)}."
    if call.quality < _LOW_QUALITY:
        doubts["low_quality"] = f"The quality is {call.quality}."
    if ranking.unproven_gap > 0:
        doubts["search_incomplete"] = f"It could score {ranking.unproven_gap:,.0f} better."
    return doubts
