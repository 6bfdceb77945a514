"""The record that every step after the mer search passes on: one region in either genome.

Coordinates are half-open and on the forward strand. They count along the padded whole genome
until the search's last step names the records; from then on they count within those.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

MATCH = np.dtype(
    [
        ("target_start", np.int64),
        ("target_end", np.int64),
        ("query_start", np.int64),
        ("query_end", np.int64),
        ("target_record", np.int32),
        ("query_record", np.int32),
        ("synteny_block", np.int32),  # 0 for none
        ("shared_mers", np.int32),
        ("score", np.int32),  # what the marriage ranks by: BLOSUM62, or else the shared mers
        ("identical", np.int32),  # residues; unextended matches give a lower bound
        ("columns", np.int32),  # aligned residues and gaps
        ("target_relative", np.float32),  # the score over the best score at the target locus
        ("query_relative", np.float32),
        ("shifted_identity", np.float32),  # see `coding`
        ("opposite", np.bool_),  # whether the two regions lie on opposite strands
    ],
    align=True,
)
Matches = NDArray[Any]
SIDES = ("target", "query")


def make_matches(**fields: NDArray[Any]) -> Matches:
    """Gather equally long arrays, named for fields of `MATCH`; other fields are zero."""
    matches = np.zeros(len(fields["target_start"]), dtype=MATCH)
    for name, values in fields.items():
        matches[name] = values
    return matches
