"""What the reading of a sample's files shows to be wrong with them."""

from genarch.formats.read_groups import listed
from genarch.sage.call import Call, NoCall
from genarch.sage.doubts import Doubts
from genarch.stages.genotype.missing_reads import why_missing
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.unusable_reads import why_unusable


def read_doubts(call: Call | NoCall, placed: Placed) -> Doubts:
    recruited, tally, doubts = placed.recruited, placed.recruited.tally, {}
    if recruited.kept_share < 1:
        doubts["downsampled"] = f"{recruited.kept_share:.0%} of the locus's reads were kept."
    if tally is None:
        return doubts
    if len(tally.samples) > 1:
        doubts["mixed_sample"] = (
            f"The lanes' read groups name different samples: {listed(tally.samples)}. If they are "
            "one person, give them one `SM` with `samtools reheader`."
        )
    if left_out := tally.skipped.get("other_sample"):
        doubts["other_samples"] = (
            f"{left_out:,} reads were left out. The file also names {listed(tally.other_samples)}."
        )
    # Reads that can't be used are also not found where they should be.
    if evidence := why_unusable(call, recruited, tally):
        doubts["unusable_reads"] = evidence
    elif evidence := why_missing(call.measured, recruited.reads, tally):
        doubts["missing_reads"] = evidence
    return doubts
