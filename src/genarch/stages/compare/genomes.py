"""A genome read, masked and translated, with the genes that it is to be measured against."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from genarch.combat.evaluation import Exons
from genarch.combat.translation import MAX_BASES, Genome, translate
from genarch.errors import InputError, nearest
from genarch.formats.annotation import CodingInterval, is_genbank, read_coding_intervals
from genarch.formats.intervals import BedRow, read_bed
from genarch.formats.panel_tables import read_genes
from genarch.formats.sequences import Record, iter_sequences
from genarch.sequence.dna import CODE_OF_BYTE, UNKNOWN, Codes
from genarch.stages.compare.jobs import Source

_LOWER_CASE = 8  # added to a base's code until the whole genome's case is known
_CODE_AND_CASE = bytes(
    code + _LOWER_CASE * (chr(byte).islower() and code != UNKNOWN)
    for byte, code in enumerate(CODE_OF_BYTE.tolist())
)
_ALL_LOWER_CASE = 0.99
_MOSTLY_MASKED = 0.8
_AMINO_ACIDS_ONLY = "EFILPQefilpq"
_Row = TypeVar("_Row", BedRow, CodingInterval)


class Gene(NamedTuple):
    id: str
    name: str


@dataclass(frozen=True)
class LoadedGenome:
    name: str
    genome: Genome
    genes: list[Gene]  # empty without annotation
    exons: Exons
    has_cds: bool  # a locus lists whole genes, which can be linked but not measured against
    warnings: list[str]

    @property
    def lengths(self) -> dict[str, int]:
        return dict(zip(self.genome.names, self.genome.lengths.tolist(), strict=True))


def load_genome(source: Source, grid: int) -> LoadedGenome:
    warnings: list[str] = []
    records = _read_bases(source, grid)
    _apply_case(records, source.soft_mask, warnings)
    if source.mask is not None:
        for row in _on_genome(list(read_bed(source.mask)), records, source, warnings):
            records[row.chrom][row.start : row.end] = UNKNOWN
    masked = sum(np.count_nonzero(bases == UNKNOWN) for bases in records.values())
    if (share := masked / sum(map(len, records.values()))) > _MOSTLY_MASKED:
        warnings.append(f"{share:.0%} of the bases are masked or N, and were not searched.")
    coding = _on_genome(_read_annotation(source), records, source, warnings)
    genome = translate(records, source.genetic_code, grid)
    named_warnings = [f"{source.name}: {warning}" for warning in warnings]
    genes, exons = _number_genes(coding or _locus_genes(source), genome)
    return LoadedGenome(source.name, genome, genes, exons, bool(coding), named_warnings)


def _read_bases(source: Source, grid: int) -> dict[str, Codes]:
    records, total = {}, 0
    for name, sequence, _ in _chosen_records(source):
        start = sequence[:1000]
        if 10 * sum(map(start.count, _AMINO_ACIDS_ONLY)) > len(start):
            raise InputError(f"{source.file}: '{name}' is a protein. Give the genome's DNA.")
        total += len(sequence) + 2 * grid
        if total > MAX_BASES:
            raise InputError(
                f"{source.file}: over the limit of {MAX_BASES:,} bases. "
                "Compare it a few chromosomes at a time."
            )
        codes = bytearray(sequence, "ascii").translate(_CODE_AND_CASE)
        records[name] = np.frombuffer(codes, dtype=np.uint8)
    return records


def _chosen_records(source: Source) -> Iterator[Record]:
    if source.haplotype is None:
        yield from iter_sequences(source.file)
        return
    others = []
    for record in iter_sequences(source.file):
        if record.name == source.haplotype:
            yield record
            return
        others.append(record.name)
    raise InputError(
        f"The panel of locus '{source.locus}' has no haplotype '{source.haplotype}'. "
        + nearest(source.haplotype, others)
    )


def _apply_case(records: Mapping[str, Codes], soft_mask: bool, warnings: list[str]) -> None:
    lower = sum(np.count_nonzero(bases >= _LOWER_CASE) for bases in records.values())
    upper = sum(np.count_nonzero(bases < UNKNOWN) for bases in records.values())
    if soft_mask and lower > _ALL_LOWER_CASE * (lower + upper):
        warnings.append("the sequence is all in lower case, so case was not read as masking.")
        soft_mask = False
    for bases in records.values():
        if soft_mask:
            np.minimum(bases, UNKNOWN, out=bases)
        else:
            bases &= _LOWER_CASE - 1


def _read_annotation(source: Source) -> list[CodingInterval]:
    if source.annotation is None:
        return read_coding_intervals(source.file) if is_genbank(source.file) else []
    if not (coding := read_coding_intervals(source.annotation)):
        raise InputError(f"{source.annotation}: no CDS features. Give GFF3 or GenBank with them.")
    return coding


def _locus_genes(source: Source) -> list[CodingInterval]:
    if source.genes is None or source.haplotype is None:
        return []
    # With the whole panel's names, the table is checked as it is for genotyping.
    lengths = {name: len(sequence) for name, sequence, _ in iter_sequences(source.file)}
    return [
        CodingInterval(source.genes, source.haplotype, start, end, f"{name}:{start}", name)
        for name, start, end in read_genes(source.genes, lengths).get(source.haplotype, [])
    ]


def _on_genome(
    rows: Sequence[_Row], records: Mapping[str, Codes], source: Source, warnings: list[str]
) -> list[_Row]:
    """The rows on this genome's records; a file made for another genome is refused."""
    kept = [row for row in rows if row.chrom in records]
    for where, record, start, *_ in kept:
        if start >= len(records[record]):
            raise InputError(
                f"{where}: the interval starts past the end of '{record}', which has "
                f"{len(records[record]):,} bases. Use the file made for this assembly."
            )
    # A file for a panel rightly covers its other haplotypes too.
    stray = next((row for row in rows if row.chrom not in records), None)
    if stray and not kept and source.haplotype is None:
        raise InputError(
            f"{stray.where}: {source.file} has no record '{stray.chrom}', nor any other that "
            f"this file names. {nearest(stray.chrom, list(records)[:1000])}"
        )
    if stray and not (kept and source.haplotype is not None):
        warnings.append(
            f"{len(rows) - len(kept):,} intervals lie on records that the genome lacks, and were "
            f"ignored. The first is on '{stray.chrom}' ({stray.where})."
        )
    return kept


def _number_genes(coding: list[CodingInterval], genome: Genome) -> tuple[list[Gene], Exons]:
    record_number = {name: number for number, name in enumerate(genome.names)}
    names = {row.gene: row.name for row in coding}
    gene_number = {gene: number for number, gene in enumerate(names)}
    rows = [(record_number[row.chrom], row.start, row.end, gene_number[row.gene]) for row in coding]
    record, start, end, gene = np.array(rows, dtype=np.int64).reshape(-1, 4).T
    # On a circular record, GFF3 lets a gene run past the end.
    exons = Exons(record, start, np.minimum(end, genome.lengths[record]), gene)
    return [Gene(*item) for item in names.items()], exons
