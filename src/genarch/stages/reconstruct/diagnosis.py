"""A reconstruction's warnings: its own, and those of its call whose cause it didn't resolve."""

from collections import Counter
from collections.abc import Sequence

from genarch.reconstruct.refine import Reconstruction
from genarch.reconstruct.unresolved import Interval
from genarch.sage.doubts import Doubts
from genarch.stages.reconstruct.warnings import REASONS

# What would be left of a call's warning if its cause were not resolved.
_MISFITS = {"unsupported", "low_depth", "high_depth", "open_junction"}
_TRACES = {"poor_fit": _MISFITS, "diverged": _MISFITS, "panel_gap": {"gap"}}


_NEW_SITES, _SITES_AT_STAKE = 0.05, 0.0005  # of the heterozygous sites, and of the bases


def warnings_of(result: Reconstruction, unresolved: Sequence[Interval], of_call: Doubts) -> Doubts:
    bases, doubts = Counter[str](), {}
    for _, start, end, reason in unresolved:
        bases[reason] += end - start
    if bases:
        parts = (f"{count:,} bp: {REASONS[reason]}" for reason, count in bases.most_common())
        doubts["unresolved"] = f"{'; '.join(parts)}."
    if evidence := _doubt_of_phase(result):
        doubts["unphased"] = evidence
    if not result.is_converged:
        doubts["not_converged"] = f"It took all {len(result.round_gains)} rounds."
    resolved = {"phase_ambiguous"} if len(result.blocks) == 1 else set()
    if result.is_converged and result.kept:
        resolved |= {name for name, traces in _TRACES.items() if not traces & bases.keys()}
    if result.evidence.foreign.may_be_hidden:
        resolved.discard("diverged")
    return doubts | {name: evidence for name, evidence in of_call.items() if name not in resolved}


def _doubt_of_phase(result: Reconstruction) -> str | None:
    """The panel's phase stands while little has changed, or little rests on it."""
    sizes = [len(block.sites) for block in result.blocks]
    at_stake, length = sum(sizes) - max(sizes, default=0), len(result.drafts[0].codes)
    changed = sum(len(each.change.edits) for each in result.kept)
    if changed <= _NEW_SITES * sum(sizes) or at_stake <= _SITES_AT_STAKE * length:
        return None
    return (
        f"{sum(sizes):,} differences lie in {len(sizes):,} blocks, {max(sizes):,} in the largest."
    )
