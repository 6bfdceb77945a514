"""A sample taken through the workflow's own file-to-file steps, in one process."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.measure import DATA, run_art, timed
from genarch.formats.calls import Summary, read_summary
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.panel.index import index_panel
from genarch.sequence.dna import encode
from genarch.stages.genotype.archives import write_panel
from genarch.stages.genotype.calling import call_sample
from genarch.stages.genotype.mapping import map_sample
from genarch.stages.genotype.recruiting import recruit_sample
from genarch.stages.reconstruct.refining import reconstruct_sample
from genarch.workflow.stages import complete_config

COVERAGE = 30
PANELS = {"KIR": "kir/panel.fa.gz", "C4": "c4/panel_90.fa.gz"}


@dataclass(frozen=True)
class Run:
    called: list[int]
    records: list[Record]
    summary: Summary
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
        self._inputs = {
            "panel": scratch / f"{locus}.npz",
            "recruited": scratch / "recruited.npz",
            "placements": scratch / "placements.npz",
            "call": scratch / "call" / "call.json",
            "called": scratch / "call" / "haplotypes.fa",
            "called_genes": scratch / "call" / "genes.tsv",
            "simulated": [],
        } | ({"genes": DATA / "kir" / "genes.tsv"} if locus == "KIR" else {})
        write_panel(self._inputs["panel"], self.panel)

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
        config, inputs, folder = complete_config({}), self._inputs, self.scratch / "result"
        settings = config["genotype"] | config["reconstruct"]
        settings |= {"sample": "sample", "locus": "locus", "loci": ["locus"], "regions": []}
        settings |= {"lanes": [{"fq1": files[0], "fq2": files[1]}], "mapper": "builtin"}
        settings["exclude"] = [self.panel.names[haplotype] for haplotype in hidden]

        def genotype() -> None:
            recruit_sample([inputs["panel"]], None, settings, inputs["recruited"])
            map_sample(inputs["panel"], inputs["recruited"], "locus", inputs["placements"], 1)
            call_sample(inputs, settings, inputs["call"].parent)

        for each in (folder, inputs["call"].parent):
            each.mkdir(exist_ok=True)
        _, genotyping_seconds = timed(genotype)
        _, seconds = timed(lambda: reconstruct_sample(inputs, settings, folder))
        return Run(
            [self.panel.names.index(name) for name in read_summary(inputs["call"])["haplotypes"]],
            read_sequences(folder / "haplotypes.fa"),
            read_summary(folder / "summary.json"),
            genotyping_seconds,
            seconds,
        )


def cpu_ratios(runs: Sequence[Run]) -> str:
    ratios = sorted(run.seconds / run.genotyping_seconds for run in runs)
    return f"{ratios[len(ratios) // 2]:.1f} ({ratios[-1]:.1f})"
