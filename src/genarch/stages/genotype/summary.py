"""call.json: all that the cohort's tables and the report need from one sample at one locus."""

from genarch.stages.stored import Json, JsonFormat

CALL = JsonFormat("call")

_REASONS = {
    "secondary": "secondary or supplementary",
    "duplicate_flag": "flagged as duplicates",
    "qc_fail": "flagged as failing QC",
    "other_sample": "of another sample",
    "not_of_locus": "not of the locus",
    "unflagged_duplicate": "unflagged duplicates",
    "fits_a_paralog": "fit a paralog",
    "foreign": "seem to be an unknown paralog's",
    "fits_a_flank": "fit a flank",
    "fits_no_haplotype": "fit no haplotype",
}


def described(account: Json) -> str:
    """Its `reads`, for the log and the report."""
    return (
        f"{account['read']:,} reads were read, counting each mate. "
        f"Not recruited: {by_reason(account['not_recruited'])}. "
        f"Recruited: {account['recruited']:,}. "
        f"Dropped: {by_reason(account['dropped'])}. Used: {account['used']:,}."
    )


def by_reason(counts: dict[str, int]) -> str:
    parts = (f"{n:,} {_REASONS.get(key, key.replace('_', ' '))}" for key, n in counts.items())
    return "; ".join(parts) or "none"
