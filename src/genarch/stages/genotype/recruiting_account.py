"""The first half of `read_account`, kept apart so that a change to scoring reruns no recruiting."""

import numpy as np

from genarch.formats.tally import Tally
from genarch.recruit.catch import Recruited
from genarch.stages.stored import Json


def recruiting_account(recruited: Recruited, tally: Tally) -> Json:
    """As far as mapping, which uses all that are left."""
    kept = int(np.count_nonzero(recruited.reads.bases.lengths))
    taken = kept + sum(recruited.dropped.values())
    others = tally.read - sum(tally.skipped.values()) - taken
    return {
        "unit": "reads",
        "read": tally.read,
        "not_recruited": nonzero(dict(sorted(tally.skipped.items())) | {"not_of_locus": others}),
        "recruited": taken,
        "dropped": nonzero(recruited.dropped),
        "used": kept,
    }


def nonzero(counts: dict[str, int]) -> dict[str, int]:
    return {reason: count for reason, count in counts.items() if count}
