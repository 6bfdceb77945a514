"""Every warning on a reconstruction, and every reason for an unresolved interval."""

from genarch.stages.genotype import warnings as of_calls
from genarch.stages.genotype.warnings import Advice

WARNINGS = of_calls.WARNINGS | {
    "unresolved": Advice(
        "unresolved parts",
        "haplotype",
        "In some intervals the sequence disagrees with the reads, or the reads can't settle it.",
        "Don't rely on the intervals in unresolved.tsv.",
    ),
    "unphased": Advice(
        "phase unknown",
        "haplotype",
        "The haplotypes are new, and no read pairs say how their parts are dealt between the two.",
        "Rely on the two together, or on the stretches between the rows of unphased.tsv.",
    ),
    "not_converged": Advice(
        "stopped early", "run", "Changes were still paying.", "Raise `reconstruct.max_rounds`."
    ),
}
REASONS = {
    "unsupported": "no reads have this sequence",
    "low_depth": "too few reads",
    "high_depth": "too many reads",
    "open_junction": "reads leave here for sequence that couldn't be assembled",
    "gap": "unknown bases",
    "paralog": "reads that differ here may be a paralog's",
}
