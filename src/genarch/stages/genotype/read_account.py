"""What became of every read of a sample at one locus. A pair is two reads.

read = the sum of `not_recruited` + recruited, and recruited = the sum of `dropped` + used.
"""

import numpy as np

from genarch.recruit.catch import Recruited
from genarch.sage.call import Call, NoCall
from genarch.stages.genotype.recruiting_account import nonzero, recruiting_account
from genarch.stages.stored import Json


def read_account(call: Call | NoCall, recruited: Recruited) -> Json | None:
    """None for reads that the first release recruited, as it kept no count."""
    if recruited.tally is None:
        return None
    account = recruiting_account(recruited, recruited.tally)
    model = call.model if isinstance(call, Call) else call.measured
    # An unscored fragment gets the first reason that is true of it.
    reasons = {
        "fits_a_paralog": call.measured.reads.is_of_paralog,
        "foreign": call.measured.reads.is_elsewhere,
        "fits_a_flank": call.measured.reads.fits_panel,
        "fits_no_haplotype": np.ones(len(recruited.reads), dtype=np.bool_),
    }
    mates = 1 + recruited.reads.is_paired
    used = model.fragments[~call.measured.reads.is_elsewhere[model.fragments]]
    account["used"] = int(mates[used].sum())
    mates[used] = 0
    for reason, is_true in reasons.items():
        account["dropped"] |= nonzero({reason: int(mates[is_true].sum())})
        mates[is_true] = 0
    return account
