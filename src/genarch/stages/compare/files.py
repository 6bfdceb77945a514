"""A search's own files: a match as a row of matches.tsv, PAF and BED, and the summary."""

from collections.abc import Mapping
from typing import NamedTuple

from genarch.formats.intervals import PafRow
from genarch.stages.stored import JsonFormat

SUMMARY = JsonFormat("comparison summary", version_key="format")


class MatchRow(NamedTuple):
    """The columns of matches.tsv."""

    target: str
    target_start: int
    target_end: int
    query: str
    query_start: int
    query_end: int
    strand: str
    shared_mers: int
    identity: float | None
    identical_residues: int
    score: int
    target_relative: float
    query_relative: float
    synteny_block: int | None
    genome: str

    def paf(self, target_lengths: Mapping[str, int], query_lengths: Mapping[str, int]) -> PafRow:
        """The matching bases are those of the identical residues."""
        span = max(self.target_end - self.target_start, self.query_end - self.query_start)
        query = self.query, query_lengths[self.query], self.query_start, self.query_end
        target = self.target, target_lengths[self.target], self.target_start, self.target_end
        matching = min(3 * self.identical_residues, span)
        tags = f"AS:i:{self.score}\tcm:i:{self.shared_mers}\tgn:Z:{self.genome}"
        return PafRow(*query, self.strand, *target, matching, span, tags=tags)

    def bed(self, side: str) -> tuple[object, ...]:
        """One side's region, named for its partner and scored by identity in thousandths."""
        target = self.target, self.target_start, self.target_end
        query = self.query, self.query_start, self.query_end
        region, partner = (target, query) if side == "target" else (query, target)
        return *region, "{}:{}-{}".format(*partner), round(1000 * (self.identity or 0)), self.strand
