"""The real panels, the people in them, and their ART reads."""

from functools import cache
from pathlib import Path

from benchmarks.measure import DATA, run_art
from genarch.config.samples import Lane
from genarch.formats.sequences import Record, iter_sequences, write_fasta
from genarch.mapping import builtin
from genarch.panel.index import Panel, index_panel
from genarch.sage.call import Call
from genarch.sage.settings import CallSettings
from genarch.sequence.dna import decode, encode
from genarch.stages.genotype.calling import call_locus
from genarch.stages.genotype.jobs import ReadSource, Subject
from genarch.stages.genotype.locus import Locus, annotate
from genarch.stages.genotype.mapping import index_for_bowtie2, map_with_bowtie2
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.recruiting import recruit
from genarch.stages.genotype.settings import Cleaning, Genotyping
from genarch.stages.panels.settings import LocusTables

KIR = DATA / "kir"
HG00096 = Lane(str(KIR / "HG00096_R1.fq.gz"), str(KIR / "HG00096_R2.fq.gz"))
KIR_PEOPLE = [(2 * person, 2 * person + 1) for person in range(11)]


@cache
def panel_of(path: Path) -> Panel:
    sequences = {record.name: encode(record.sequence) for record in iter_sequences(path)}
    return index_panel(sequences, Genotyping.max_read_length)


def kir() -> Locus:
    tables = LocusTables(haplotypes=f"{KIR}/haplotypes.tsv", genes=f"{KIR}/genes.tsv")
    return annotate(panel_of(KIR / "panel.fa.gz"), tables)


def c4(size: int) -> Locus:
    return Locus(panel_of(DATA / "c4" / f"panel_{size}.fa.gz"))


def c4_people(panel: Panel) -> list[tuple[int, ...]]:
    by_person: dict[str, list[int]] = {}
    for haplotype, name in enumerate(panel.names):
        by_person.setdefault(name.partition("#")[0], []).append(haplotype)
    return [tuple(pair) for pair in by_person.values() if len(pair) == 2]


def art_lane(panel: Panel, truth: tuple[int, ...], depth: float, seed: int, scratch: Path) -> Lane:
    copies = (Record(f"copy{n}", decode(panel.as_given(h))) for n, h in enumerate(truth))
    write_fasta(scratch / "truth.fa", copies)
    fq1, fq2 = run_art(scratch / "truth.fa", scratch / "art", depth / len(truth), seed)
    return Lane(str(fq1), str(fq2))


def place(
    locus: Locus,
    lanes: list[Lane],
    hidden: tuple[int, ...] = (),
    bowtie2_in: Path | None = None,
    ploidy: int = 2,
    regions: tuple[str, ...] = (),
) -> Placed:
    """With the built-in mapper, or with Bowtie2 and its index in the given folder."""
    panel = locus.panel
    exclude = tuple(panel.names[haplotype] for haplotype in hidden)
    recruited = recruit({"": panel}, ReadSource(tuple(lanes), regions), exclude, Cleaning())[""]
    if bowtie2_in and not bowtie2_in.exists():
        index_for_bowtie2(panel.stretches, bowtie2_in)
    placements = (
        map_with_bowtie2(panel.stretches, bowtie2_in, recruited.reads, 1)
        if bowtie2_in
        else builtin.map_reads(panel.stretches, recruited.reads)
    )
    subject = Subject("", "", LocusTables(), exclude, ploidy, None)
    return Placed(subject, locus, recruited, placements)


def call(placed: Placed, **settings: object) -> Call:
    result = call_locus(placed, CallSettings(**settings))
    assert isinstance(result, Call)
    return result


def is_right(result: Call, truth: tuple[int, ...]) -> bool:
    """The true haplotypes, or ones identical to them where they are scored."""
    return sorted(result.model.genotype_of(truth)) == sorted(result.genotype)


def structures(locus: Locus, haplotypes: list[int] | tuple[int, ...]) -> str:
    return " / ".join(sorted(locus.structures[haplotype] for haplotype in haplotypes))
