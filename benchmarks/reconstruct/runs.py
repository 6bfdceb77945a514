"""A sample taken through the workflow's own file-to-file steps, in one process."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.jobs import Jobs
from benchmarks.measure import DATA, run_art, timed
from genarch.config.samples import Lane
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.panel.index import index_panel
from genarch.sequence.dna import encode
from genarch.stages.genotype.archives import write_panel
from genarch.stages.genotype.summary import CALL
from genarch.stages.panels.settings import LocusEntry
from genarch.stages.reconstruct.summary import SUMMARY
from genarch.stages.stored import Json

COVERAGE = 30
PANELS = {"KIR": "kir/panel.fa.gz", "C4": "c4/panel_90.fa.gz"}


@dataclass(frozen=True)
class Run:
    called: list[int]
    records: list[Record]
    summary: Json
    genotyping_seconds: float
    seconds: float

    @property
    def refined(self) -> list[str]:
        """The haplotypes over the shared interval."""
        spans = (record.description.rpartition("=")[2].split("-") for record in self.records)
        return [r.sequence[int(a) : int(b)] for r, (a, b) in zip(self.records, spans, strict=True)]


class Bench:
    def __init__(self, locus: str, scratch: Path) -> None:
        self.scratch = scratch
        self.records = read_sequences(DATA / PANELS[locus])
        self.panel = index_panel({r.name: encode(r.sequence) for r in self.records}, 250)
        self._index = scratch / f"{locus}.npz"
        self._locus = LocusEntry(genes=f"{DATA}/kir/genes.tsv" if locus == "KIR" else None)
        write_panel(self._index, self.panel)

    def shared(self, haplotype: int) -> str:
        start, end = self.panel.turned(haplotype, *self.panel.shared[haplotype])
        return self.records[haplotype].sequence[start:end].upper()

    def simulated(self, sequences: Sequence[str], seed: int, hidden: Sequence[int] = ()) -> Run:
        write_fasta(
            self.scratch / "truth.fa", (Record(f"h{n}", s) for n, s in enumerate(sequences))
        )
        files = run_art(self.scratch / "truth.fa", self.scratch / "art", COVERAGE / 2, seed)
        return self.run(files, hidden)

    def run(self, files: Sequence[Path], hidden: Sequence[int] = ()) -> Run:
        exclude = tuple(self.panel.names[haplotype] for haplotype in hidden)
        jobs = Jobs(self._index, self._locus, (Lane(*map(str, files)),), self.scratch, exclude)
        _, genotyping_seconds = timed(jobs.genotype)
        _, seconds = timed(jobs.reconstruct)
        call, folder = CALL.read(self.scratch / "call/call.json"), self.scratch / "reconstruction"
        return Run(
            [self.panel.names.index(name) for name in call["haplotypes"]],
            read_sequences(folder / "haplotypes.fa"),
            SUMMARY.read(folder / "summary.json"),
            genotyping_seconds,
            seconds,
        )


def cpu_ratios(runs: Sequence[Run]) -> str:
    ratios = sorted(run.seconds / run.genotyping_seconds for run in runs)
    return f"{ratios[len(ratios) // 2]:.1f} ({ratios[-1]:.1f})"
