"""Every set of real reads in the data, against a panel that a user might bring."""

import csv
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

from benchmarks.foreign.loci import RH, hla_alleles, hla_panels, mhc, regions
from benchmarks.foreign.trials import END, Named, Result, nearest, run, write_locus
from benchmarks.measure import DATA, print_table
from genarch.config.samples import Lane

_WHOLE_ALLELE = 0.8  # of the longest record of its type


class Case(NamedTuple):
    sample: str
    locus: str
    lane: Lane
    panel: Mapping[str, str]
    reference: Named = ()
    edits: Callable[[Result], int] | None = None
    ploidy: int = 2


def samples(scratch: Path) -> None:
    rows = []
    for case in [*_with_truth(), *_with_types(), *_without_truth()]:
        index = write_locus(scratch / "index.npz", case.panel, case.reference)
        results = run(index, [case.lane], scratch, ploidy=case.ploidy)
        rows.append([case.sample, case.locus, "yes" if case.reference else "no"])
        for result in results:
            edits = case.edits(result) if case.edits else ""
            rows[-1] += [edits if result.haplotypes else "none", ", ".join(result.warnings)]
        print(*rows[-1], results[1].summary["evidence"], file=sys.stderr)
    columns = ["sample", "panel", "`reference`", "call", "warnings", "reconstruction", "warnings"]
    print_table("Real samples: edits from the truth", columns, rows)


def _with_truth() -> Iterator[Case]:
    truth = [own[END:-END] for own in regions(RH / "HG002_RHCE_truth.fa.gz").values()]
    lane, edits = _paired(RH / "HG002"), partial(Result.edits, truth=truth)
    gene, reference = regions(RH / "panel_RHCE.fa.gz"), regions(RH / "GRCh38_slice.fa.gz")
    yield Case("HG002", "RHCE", lane, gene, reference.items(), edits)
    yield Case("HG002", "RHCE", lane, gene, (), edits)
    yield Case("HG002", "RHD and RHCE", lane, regions(RH / "panel_RHD_RHCE.fa.gz"), (), edits)


def _with_types() -> Iterator[Case]:
    with (DATA / "mhc" / "hla_types.tsv").open() as table:
        types = {row["Sample ID"]: row for row in csv.DictReader(table, delimiter="\t")}
    panels = hla_panels()
    for prefix, genes in (("HG00118", ["A", "B", "C", "DQB1", "DRB1"]), ("HG01890_HLA-A", ["A"])):
        sample = prefix.partition("_")[0]
        for gene in genes:
            panel = {record.name: record.sequence for record in panels[gene]}
            alleles = [_of_type(gene, types[sample][f"HLA-{gene} {n}"]) for n in (1, 2)]
            lane, edits = _paired(DATA / "mhc" / prefix), partial(_from_types, alleles)
            for reference in ([("hg38", mhc()["hg38"])], ()):
                yield Case(sample, f"HLA-{gene}", lane, panel, reference, edits)


def _of_type(gene: str, fields: str) -> list[str]:
    found = [own for name, own in hla_alleles(gene) if f"{name}:".startswith(f"{gene}*{fields}:")]
    return [own for own in found if len(own) >= _WHOLE_ALLELE * max(map(len, found))]


def _from_types(alleles: Sequence[Sequence[str]], result: Result) -> int:
    """The edits from the nearest known allele of each of the person's types."""
    return min(
        (
            sum(
                min(nearest([allele], [haplotype]) for allele in own)
                for own, haplotype in zip(alleles, order, strict=False)
            )
            for order in permutations(result.haplotypes)
        ),
    )


def _without_truth() -> Iterator[Case]:
    kir, long_reads, haploid = DATA / "kir", DATA / "long_reads", DATA / "haploid"
    yield Case("HG00096", "KIR", _paired(kir / "HG00096"), regions(kir / "panel.fa.gz"))
    panel = regions(long_reads / "panel_HLA-F.fa.gz")
    for name in ("NA19129_ONT", "HG00438_HiFi"):
        yield Case(name.replace("_", ", "), "HLA-F", Lane(f"{long_reads}/{name}.fq.gz"), panel)
    [contigs], mates = haploid.glob("*.fa*"), sorted(haploid.glob("*.f*q*"))
    longest = {"contig": max(regions(contigs).values(), key=len)}
    yield Case("haploid", "its longer contig", Lane(*map(str, mates)), longest, ploidy=1)


def _paired(prefix: Path) -> Lane:
    return Lane(f"{prefix}_R1.fq.gz", f"{prefix}_R2.fq.gz")
