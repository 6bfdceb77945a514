"""CPU time and memory, each against a baseline from the same run."""

import sys
from pathlib import Path

import numpy as np
import yaml

from benchmarks.genotype.people import HG00096, KIR, art_lane, c4, c4_people, kir, place
from benchmarks.measure import DATA, Usage, print_table, run_measured, timed
from genarch.config.samples import Lane
from genarch.formats.sequences import Record, write_fasta
from genarch.sage.assignment import assign
from genarch.sage.matching import MatchingNetwork
from genarch.sage.paper import PaperModel
from genarch.sage.settings import PaperSettings
from genarch.sequence.dna import decode
from genarch.stages.genotype.summary import CALL


def _one_sample(panel: Path, lane: Lane, scratch: Path, hidden: list[str]) -> Usage:
    module = "benchmarks.genotype.one_sample"
    return run_measured([sys.executable, "-m", module, panel, *lane.files, scratch, *hidden])


def end_to_end(scratch: Path) -> None:
    write_fasta(scratch / "one.fa", [Record("one", decode(kir().panel.sequences[0]))])
    run_measured(["bowtie2-build", "one.fa", "one"], scratch)
    mates = ["-1", HG00096.fq1, "-2", HG00096.fq2]
    baseline = run_measured(["bowtie2", "-a", "-x", "one", *mates, "-S", "one.sam"], scratch)
    _one_sample(KIR / "panel.fa.gz", HG00096, scratch, [])  # warms the cache
    (scratch / "samples.tsv").write_text(
        "sample\tfq1\tfq2\ns\t{fq1}\t{fq2}\n".format(**vars(HG00096))
    )
    config = {"samples": "samples.tsv", "loci": {"kir": {"panel": str(KIR / "panel.fa.gz")}}}
    (scratch / "config.yaml").write_text(
        yaml.safe_dump(config | {"genotype": {"mapper": "builtin"}})
    )
    workflow = ["-m", "genarch", "run", "genotype", "--cores", "1", "--configfile", "config.yaml"]
    usages = {
        "`bowtie2 -a` to one haplotype": baseline,
        "FASTQ to all result files, in one process": _one_sample(
            KIR / "panel.fa.gz", HG00096, scratch, []
        ),
        "the same through Snakemake, as six jobs": run_measured(
            [sys.executable, *workflow], scratch
        ),
    }
    rows = [
        [name, f"{usage.cpu_seconds:.1f}", f"{usage.cpu_seconds / baseline.cpu_seconds:.2f}"]
        for name, usage in usages.items()
    ]
    print_table("HG00096 against 406 pairs", ["", "CPU s", "ratio"], rows)


def one_solve(scratch: Path) -> None:
    """The paper's diploid size. OR-Tools gets every arc, and a unit arc for each coverage step."""
    panel, truth = kir().panel, (6, 7)
    placed = place(kir(), [art_lane(panel, truth, 87, 1, scratch)])
    model = PaperModel(placed.sample(), PaperSettings())
    rows = []
    for name, pair in (("the true pair", truth), ("a wrong pair", (0, 13))):
        model.assign(pair)  # loads the kernels
        ours, our_seconds = timed(lambda pair=pair: assign(model.templates(pair), model.unmatched))
        edges, tables = [], []
        for template in model.templates(pair):
            options = template.options
            edges.append(
                np.column_stack([options.reads, options.segments + len(tables), options.costs])
            )
            for expected, most in zip(template.expected, template.capacities, strict=True):
                tables.append((np.arange(most + 1) - expected) ** 2)
        flow = MatchingNetwork(
            np.vstack(edges), [[penalty, 0] for penalty in model.unmatched], tables
        )
        _, their_seconds = timed(flow.solve)
        theirs = flow.matching()
        size = f"{len(model.unmatched):,} pairs, {len(tables)} segments"
        costs = f"{ours.cost:,.2f}", f"{theirs.cost:,.2f}"
        times = f"{our_seconds:.3f}", f"{their_seconds:.1f}", f"{their_seconds / our_seconds:.0f}"
        rows.append([f"{name}: {size}", *costs, *times])
    columns = ["template", "our optimum", "OR-Tools'", "our CPU s", "OR-Tools'", "times faster"]
    print_table("One exact solve", columns, rows)


def scaling(scratch: Path) -> None:
    """The first three people of the smaller panel, each hidden from both panels."""
    people = [
        c4(90).panel.names[first].partition("#")[0] for first, _ in c4_people(c4(90).panel)[:3]
    ]
    rows, base = [], None
    for size, depth in ((90, 30), (466, 30), (90, 300)):
        panel, usages, gaps, solved = c4(size).panel, [], [], []
        for person in people:
            truth = tuple(h for h, name in enumerate(panel.names) if name.startswith(f"{person}#"))
            lane = art_lane(panel, truth, depth, 1, scratch)
            hidden = [panel.names[haplotype] for haplotype in truth]
            usages.append(_one_sample(DATA / "c4" / f"panel_{size}.fa.gz", lane, scratch, hidden))
            summary = CALL.read(scratch / "call" / "call.json")
            gaps.append(summary["search_gap"])
            solved.append(summary["solves"])
        seconds = np.mean([usage.cpu_seconds for usage in usages])
        base = base or seconds
        peak = max(usage.peak_mb for usage in usages)
        flows = ", ".join(map(str, solved))
        rows.append(
            [
                size,
                f"{depth}x",
                f"{seconds:.1f}",
                f"{seconds / base:.1f}",
                f"{peak:.0f}",
                flows,
                f"{max(gaps):g}",
            ]
        )
    columns = [
        "C4 haplotypes",
        "depth",
        "CPU s",
        "ratio",
        "peak MB",
        "flows started",
        "unproven gap",
    ]
    print_table("Larger panels and more reads", columns, rows)
