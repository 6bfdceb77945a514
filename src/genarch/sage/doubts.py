"""The reasons to doubt a call that its own reads and scores give."""

import numpy as np

from genarch.sage.call import Call, NoCall
from genarch.sage.mixture import MIN_NATS

Doubts = dict[str, str]  # each warning's evidence, as a sentence

_DIVERGED, _OF_ANOTHER_GENE = 0.002, 0.012
_MAX_VOIDS = 3  # more are the gaps between the targets of a capture
LOW_DEPTH_PER_COPY = 4
_UNEVEN_VARIATION = 0.4
_MAX_EMPTY_SHARE = 0.3
_DEPTH_DISAGREEMENT = 0.15
_LOW_QUALITY = 20


def call_doubts(call: Call | NoCall) -> Doubts:
    if isinstance(call, NoCall):
        evidence = f"{call.scored_reads:,} pairs fit the locus: {call.depth:.2f}x."
        if (others := call.measured.reads.is_elsewhere.sum()) > call.scored_reads:
            evidence += f" But {others:,} fit its paralogs, so the sample may lack the locus."
        return {"too_few_reads": evidence}
    return _of_the_fit(call) | _of_the_depth(call) | _of_the_search(call)


def _of_the_fit(call: Call) -> Doubts:
    """Foreign reads that fit the locus exactly can't be kept out, and explain an excess."""
    doubts, foreign, misfits = {}, call.foreign, call.misfits
    if foreign.is_material:
        doubts["foreign_reads"] = (
            f"{foreign.is_left_out.sum():,} pairs came on top of a full depth, and differ from "
            f"every haplotype by {foreign.divergence:.1%} or more. They were left out, but where "
            "the paralog is like the locus its reads can't be told."
        )
        misfits = []
    if misfits:
        bases = sum(misfit.end - misfit.start for misfit in misfits)
        doubts["poor_fit"] = f"The reads disagree with {bases:,} bases; misfits.tsv says where."
    if (divergence := call.differences.divergence) > _DIVERGED or foreign.may_be_hidden:
        doubts["diverged"] = f"The reads agree on another base at {divergence:.1%} of sites."
    if foreign.may_be_hidden:
        doubts["diverged"] += (
            " Two copies of a paralog would look the same: give the locus a `reference`, or the "
            "sample its `coverage`."
        )
    if call.mixture.nats >= MIN_NATS and "foreign_reads" not in doubts:
        name, where = (
            ("poor_fit", "where the depth is high")
            if call.mixture.is_local
            else ("mixed_sample", "along the locus")
        )
        doubts[name] = (
            f"{doubts.get(name, '')} At {call.mixture.sites:,} sites {where}, the rarer allele has "
            f"about {call.mixture.share:.0%} of the reads. A near-identical paralog would do the "
            "same: if the locus has one, give it a `reference`."
        ).lstrip()
    # Reads this far from the call are a paralog's, and those are bound to leave gaps.
    if 0 < len(call.voids) <= _MAX_VOIDS and divergence < _OF_ANOTHER_GENE:
        panel = call.model.sample.panel
        spans = ("{:,}-{:,}".format(*panel.turned(*void)) for void in call.voids)
        doubts["missing_reads"] = (
            f"{panel.names[call.voids[0].haplotype]} has next to no reads at {', '.join(spans)}, "
            "though the panel's haplotypes all have that, and no pairs show a junction."
        )
    return doubts


def _of_the_depth(call: Call) -> Doubts:
    sample, variation, doubts = call.model.sample, call.measured.depth.variation, {}
    counts = np.concatenate(call.assignment.counts[: sample.ploidy])
    expected = np.concatenate([t.expected for t in call.model.templates(call.genotype)])
    empty_share = np.mean((counts < 0.1 * expected) & (expected >= 5))
    if call.depth < LOW_DEPTH_PER_COPY * sample.ploidy:
        doubts["low_depth"] = f"Each copy has {call.depth / sample.ploidy:.1f}x."
    if (
        variation > _UNEVEN_VARIATION
        or empty_share > _MAX_EMPTY_SHARE
        or len(call.voids) > _MAX_VOIDS
    ):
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
