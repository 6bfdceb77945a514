"""One sample at one locus, called and reconstructed by the workflow's jobs, against its truth."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

import edlib

from benchmarks.jobs import Jobs
from genarch.config.samples import Lane
from genarch.formats.sequences import read_sequences
from genarch.panel.index import index_panel
from genarch.panel.paralogs.selection import find_paralogs
from genarch.sequence.dna import encode
from genarch.stages.genotype.archives import write_panel
from genarch.stages.genotype.settings import Genotyping
from genarch.stages.genotype.summary import CALL
from genarch.stages.panels.settings import LocusEntry
from genarch.stages.reconstruct.summary import SUMMARY
from genarch.stages.stored import Json

END = 1000  # the bases at each end of a true haplotype that are not compared
Named = Iterable[tuple[str, str]]


@dataclass(frozen=True)
class Result:
    summary: Json
    haplotypes: list[str]

    @property
    def warnings(self) -> list[str]:
        return self.summary["warnings"]

    def edits(self, truth: Sequence[str]) -> int:
        """In the better of the two pairings. A no-call lacks every base."""
        if not self.haplotypes:
            return sum(map(len, truth))
        best = sum(map(len, truth))
        for order in permutations(self.haplotypes):
            best = min(best, sum(distance(*pair, best) for pair in zip(truth, order, strict=True)))
        return best


def distance(true: str, answer: str, most: int) -> int:
    """Of `true` from the best part of `answer`, or over `most`."""
    for limit in (64, 512, most):
        found = edlib.align(true, answer, mode="HW", k=min(limit, most))["editDistance"]
        if found >= 0:
            return found
    return most + 1


def nearest(truth: Sequence[str], panel: Iterable[str]) -> int:
    """The edits of the best pair that the panel offers, up to 4,097 a haplotype."""
    distinct = set(panel)
    return sum(_least(true, distinct) for true in truth)


def _least(true: str, haplotypes: set[str]) -> int:
    """A low limit makes each alignment quick, so it grows only while nothing is within it."""
    for limit in (64, 512, 4096):
        best = limit + 1
        for haplotype in haplotypes:
            found = edlib.align(true, haplotype, mode="HW", k=min(best, limit))["editDistance"]
            best = found if found >= 0 else best
        if best <= limit:
            break
    return best


def write_locus(
    path: Path, panel: Mapping[str, str], reference: Named = (), decoys: Named = ()
) -> Path:
    paralogs = find_paralogs(list(panel.values()), reference, decoys)
    codes = {name: encode(sequence) for name, sequence in panel.items()}
    others = {paralog.name: encode(paralog.sequence) for paralog in paralogs}
    write_panel(path, index_panel(codes, Genotyping.max_read_length, others))
    return path


def run(
    index: Path, lanes: Sequence[Lane], folder: Path, hidden: Sequence[str] = (), ploidy: int = 2
) -> tuple[Result, Result]:
    """The call and the reconstruction."""
    jobs = Jobs(index, LocusEntry(), tuple(lanes), folder, tuple(hidden), ploidy)
    jobs.genotype()
    jobs.reconstruct()
    call, rebuilt = folder / "call", folder / "reconstruction"
    return (
        Result(CALL.read(call / "call.json"), _haplotypes(call)),
        Result(SUMMARY.read(rebuilt / "summary.json"), _haplotypes(rebuilt)),
    )


def _haplotypes(folder: Path) -> list[str]:
    fasta = folder / "haplotypes.fa"
    return [record.sequence for record in read_sequences(fasta)] if fasta.stat().st_size else []
