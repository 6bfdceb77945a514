"""The real panels, the people in them, and their ART reads."""

from functools import cache
from pathlib import Path

from benchmarks.measure import DATA, run_art
from genarch.formats.sequences import Record, iter_sequences, write_fasta
from genarch.mapping import builtin
from genarch.mapping.placements import Placements
from genarch.panel.index import Panel, index_panel
from genarch.sage.call import Call
from genarch.sequence.dna import decode, encode
from genarch.sequence.reads import Reads
from genarch.stages.genotype.calling import call_locus
from genarch.stages.genotype.locus import Locus, annotate
from genarch.stages.genotype.mapping import index_for_bowtie2, map_with_bowtie2
from genarch.stages.genotype.recruiting import recruit
from genarch.workflow.stages import complete_config

KIR = DATA / "kir"
HG00096 = {"fq1": str(KIR / "HG00096_R1.fq.gz"), "fq2": str(KIR / "HG00096_R2.fq.gz")}
KIR_PEOPLE = [(2 * person, 2 * person + 1) for person in range(11)]
DEFAULTS = complete_config({})["genotype"]


@cache
def panel_of(path: Path) -> Panel:
    sequences = {record.name: encode(record.sequence) for record in iter_sequences(path)}
    return index_panel(sequences, DEFAULTS["max_read_length"])


def kir() -> Locus:
    tables = {name: KIR / f"{name}.tsv" for name in ("haplotypes", "genes")}
    return annotate(panel_of(KIR / "panel.fa.gz"), tables)


def c4(size: int) -> Locus:
    return Locus(panel_of(DATA / "c4" / f"panel_{size}.fa.gz"))


def c4_people(panel: Panel) -> list[tuple[int, ...]]:
    by_person: dict[str, list[int]] = {}
    for haplotype, name in enumerate(panel.names):
        by_person.setdefault(name.partition("#")[0], []).append(haplotype)
    return [tuple(pair) for pair in by_person.values() if len(pair) == 2]


def art_lane(panel: Panel, truth: tuple[int, ...], depth: float, seed: int, scratch: Path) -> dict:
    copies = (Record(f"copy{n}", decode(panel.as_given(h))) for n, h in enumerate(truth))
    write_fasta(scratch / "truth.fa", copies)
    fq1, fq2 = run_art(scratch / "truth.fa", scratch / "art", depth / len(truth), seed)
    return {"fq1": str(fq1), "fq2": str(fq2)}


def place(
    panel: Panel, lanes: list[dict], hidden: tuple[int, ...] = (), bowtie2_in: Path | None = None
) -> tuple[Reads, Placements]:
    """With the built-in mapper, or with Bowtie2 and its index in the given folder."""
    reads = recruit({"": panel}, lanes, exclude=[panel.names[h] for h in hidden])[""].reads
    if not bowtie2_in:
        return reads, builtin.map_reads(panel.stretches, reads)
    if not bowtie2_in.exists():
        index_for_bowtie2(panel.stretches, bowtie2_in)
    return reads, map_with_bowtie2(panel.stretches, bowtie2_in, reads, 1)


def call(
    locus: Locus, placed: tuple[Reads, Placements], hidden: tuple[int, ...] = (), **settings: object
) -> Call:
    exclude = [locus.panel.names[haplotype] for haplotype in hidden]
    result = call_locus(locus, *placed, DEFAULTS | {"exclude": exclude} | settings)
    assert isinstance(result, Call)
    return result


def is_right(result: Call, truth: tuple[int, ...]) -> bool:
    """The true haplotypes, or ones identical to them where they are scored."""
    return sorted(result.model.genotype_of(truth)) == sorted(result.genotype)


def structures(locus: Locus, haplotypes: list[int] | tuple[int, ...]) -> str:
    return " / ".join(sorted(locus.structures[haplotype] for haplotype in haplotypes))
