"""What the reading of a sample's files met with. The unit is the read: a pair is two."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from genarch.sequence.arrays import Bytes, Indices

SHORTEST_READ = 25
LONG_READ = 1000
POOR_QUALITY = 15

ClueKind = Literal[
    "off_regions",  # the fragment lies here, and in none of the regions
    "crosses_edge",  # it runs on past the regions' edge, which is here
    "mate_unread",  # its mate was fetched from here, where nothing else was read
    "mate_cut_off",  # its mate should lie close by, here, and the file lacks it
    "mate_absent",  # its mate should lie far away, here, and the file lacks it
]


class Clue(NamedTuple):
    """A sign that an aligned fragment has neighbours that were not read."""

    fragment: str
    kind: ClueKind
    contig: str
    position: int


@dataclass
class Tally:
    read: int = 0
    skipped: dict[str, int] = field(default_factory=dict)  # by reason
    bases: int = 0
    long_reads: int = 0
    long_bases: int = 0
    sampled_bases: int = 0  # those whose quality was looked at
    poor_bases: int = 0
    read_by_regions: bool = False
    clues: list[Clue] = field(default_factory=list)
    samples: list[str] = field(default_factory=list)  # as the read groups in use name them
    other_samples: list[str] = field(default_factory=list)

    def skip(self, reason: str, count: int) -> None:
        if count:
            self.read += count
            self.skipped[reason] = self.skipped.get(reason, 0) + count

    def add_reads(self, lengths: Indices) -> None:
        too_short, long = int(np.sum(lengths < SHORTEST_READ)), lengths[lengths > LONG_READ]
        self.skip("too_short", too_short)
        self.read += len(lengths) - too_short
        self.bases += int(lengths.sum())
        self.long_reads += len(long)
        self.long_bases += int(long.sum())

    def sample_qualities(self, qualities: Bytes) -> None:
        self.sampled_bases += len(qualities)
        self.poor_bases += int(np.count_nonzero(qualities < POOR_QUALITY))
