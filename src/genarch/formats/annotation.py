"""The coding intervals of genes, from GFF3 or GenBank."""

import io
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from genarch.errors import InputError
from genarch.formats.intervals import GffRow, read_gff
from genarch.formats.text import PathLike, read_lines


class CodingInterval(NamedTuple):
    where: str  # file and line or record, to open a message with
    chrom: str
    start: int
    end: int
    gene: str  # the same for all exons and isoforms of a gene
    name: str


def is_genbank(path: PathLike) -> bool:
    lines = (line for _, line in read_lines(path) if line.strip() and line[0] not in ";#")
    return next(lines, "").lstrip().startswith("LOCUS")


def read_coding_intervals(path: PathLike) -> list[CodingInterval]:
    """Only CDS features count, since `gene` features may include introns and UTRs."""
    return list(_from_genbank(path) if is_genbank(path) else _from_gff(path))


def _from_gff(path: PathLike) -> Iterator[CodingInterval]:
    coding, parent_of, name_of = [], {}, {}
    for row in read_gff(path):
        if row.kind.upper() == "CDS":
            coding.append(row)
        elif feature := row.attributes.get("ID"):
            parent_of[feature], name_of[feature] = _parent(row), _name(row)
    for row in coding:
        gene, seen = _parent(row) or row.attributes.get("ID") or _name(row), set()
        if not gene:
            raise InputError(
                f"{row.where}: this CDS has no ID= or Parent= to tell its gene. "
                "If the file is GTF, convert it to GFF3."
            )
        while parent_of.get(gene) and gene not in seen:
            seen.add(gene)
            gene = parent_of[gene]
        name = name_of.get(gene) or _name(row) or gene
        yield CodingInterval(row.where, row.chrom, row.start, row.end, gene, name)


def _parent(row: GffRow) -> str:
    return row.attributes.get("Parent", "").split(",")[0]


def _name(row: GffRow) -> str:
    return next(filter(None, map(row.attributes.get, ("Name", "gene", "locus_tag"))), "")


def _from_genbank(path: PathLike) -> Iterator[CodingInterval]:
    from Bio import SeqIO

    text = io.StringIO("".join(f"{line}\n" for _, line in read_lines(path)))
    try:
        with warnings.catch_warnings(action="ignore"):
            records = list(SeqIO.parse(text, "genbank"))
    except (ValueError, AssertionError, IndexError) as error:
        raise InputError(f"{path}: unreadable GenBank ({error}). Download it again.") from None
    for record in records:
        for feature in record.features:
            if feature.type != "CDS" or feature.location is None:
                continue
            labels = [
                feature.qualifiers.get(k, [""])[0] for k in ("locus_tag", "gene", "protein_id")
            ]
            gene = next(filter(None, labels), f"{record.id}:{int(feature.location.start)}")
            for part in feature.location.parts:
                if not part.ref:  # a part with a `ref` lies on another record
                    where, span = f"{path}, gene '{gene}'", (int(part.start), int(part.end))
                    yield CodingInterval(where, record.id, *span, gene, labels[1] or gene)
