"""What users know about a panel: structures, genes and their own segments.

A table may describe more haplotypes than the panel holds. Positions are on each record as given.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import islice, pairwise
from typing import NamedTuple

from genarch.errors import InputError
from genarch.formats.intervals import read_bed, read_gff
from genarch.formats.tables import parse_number, read_table
from genarch.formats.text import PathLike, read_lines


class Gene(NamedTuple):
    name: str
    start: int
    end: int


class OwnSegment(NamedTuple):
    start: int
    end: int
    expected: float | None


def read_structures(path: PathLike, names: Collection[str]) -> dict[str, str]:
    structures: dict[str, str] = {}
    places = {}
    for row in read_table(path, ["haplotype", "structure"]):
        name = row.required("haplotype")
        if structures.setdefault(name, row["structure"]) != row["structure"]:
            raise InputError(f"{row.where}: '{name}' is listed twice, with two structures.")
        places[name] = row.where
    _refuse_misspelt_names(path, places, names)
    return {name: structure for name, structure in structures.items() if name in names}


def read_genes(path: PathLike, lengths: Mapping[str, int]) -> dict[str, list[Gene]]:
    """From a table, BED or GFF3. Each haplotype's genes are in order of position."""
    genes: dict[str, set[Gene]] = {}
    places: dict[str, str] = {}
    for where, haplotype, gene in _gene_rows(path):
        places.setdefault(haplotype, where)
        if haplotype in lengths:
            _require_within(where, haplotype, gene.start, gene.end, lengths)
            genes.setdefault(haplotype, set()).add(gene)
    _refuse_misspelt_names(path, places, lengths)
    return {name: sorted(own, key=lambda g: (g.start, g)) for name, own in genes.items()}


def _gene_rows(path: PathLike) -> Iterator[tuple[str, str, Gene]]:
    opening = [line.lower() for _, line in islice(read_lines(path), 50)]
    if any(_is_table_header(line) for line in opening):
        for row in read_table(path, ["haplotype", "gene", "start", "end"]):
            gene = Gene(row.required("gene"), row.integer("start"), row.integer("end"))
            yield row.where, row.required("haplotype"), gene
    elif any(line.startswith("##gff") or _is_gff_row(line) for line in opening):
        for where, haplotype, kind, start, end, _, attributes in read_gff(path):
            if kind in ("gene", "pseudogene"):
                keys = (key for key in ("gene", "Name", "gene_name", "ID") if key in attributes)
                name = attributes.get(next(keys, ""), "")
                yield where, haplotype, Gene(_named(where, name), start, end)
    else:
        for where, haplotype, start, end, extra in read_bed(path):
            yield where, haplotype, Gene(_named(where, "".join(extra[:1])), start, end)


def _is_table_header(line: str) -> bool:
    return "haplotype" in line and bool(re.search(r"\b(start|end)\b", line))


def _is_gff_row(line: str) -> bool:
    cells = line.split("\t")
    return len(cells) >= 9 and not cells[1].isdigit() and cells[3].isdigit()


def _named(where: str, name: str) -> str:
    if not name:
        raise InputError(f"{where}: the gene has no name. Give it in BED's column 4, or as Name=.")
    return name


def read_segments(path: PathLike, lengths: Mapping[str, int]) -> dict[str, list[OwnSegment]]:
    """BED, with the expected reads in an optional fourth column."""
    segments: dict[str, list[OwnSegment]] = {}
    places: dict[str, str] = {}
    for where, haplotype, start, end, extra in read_bed(path):
        places.setdefault(haplotype, where)
        if haplotype in lengths:
            _require_within(where, haplotype, start, end, lengths)
            given = extra and extra[0] not in ("", ".")
            expected = parse_number(extra[0], f"{where}: the expected count") if given else None
            if expected is not None and expected < 0:
                raise InputError(f"{where}: the expected count is negative.")
            segments.setdefault(haplotype, []).append(OwnSegment(start, end, expected))
    _refuse_misspelt_names(path, places, lengths)
    for haplotype, own in segments.items():
        own.sort(key=lambda segment: segment.start)
        for left, right in pairwise(own):
            if left.end > right.start:
                raise InputError(f"{path}: segments of '{haplotype}' overlap at {right.start}.")
            if (left.expected is None) != (right.expected is None):
                raise InputError(
                    f"{path}: give an expected count for all segments of '{haplotype}', or none."
                )
    return segments


def _require_within(
    where: str, haplotype: str, start: int, end: int, lengths: Mapping[str, int]
) -> None:
    if not 0 <= start < end <= lengths[haplotype]:
        raise InputError(
            f"{where}: {start}-{end} is not an interval of '{haplotype}', which has "
            f"{lengths[haplotype]:,} bases. Use 0-based, half-open positions on this panel."
        )


def _refuse_misspelt_names(
    path: PathLike, places: Mapping[str, str], names: Collection[str]
) -> None:
    """A name unknown to the panel is a slip if some of the panel then goes undescribed."""
    if not places:
        raise InputError(f"{path}: the file describes no haplotypes. Add rows, or leave it out.")
    unknown = [name for name in places if name not in names]
    undescribed = [name for name in names if name not in places]
    if unknown and undescribed:
        raise InputError(
            f"{places[unknown[0]]}: unknown haplotype '{unknown[0]}', while the panel's "
            f"'{undescribed[0]}' has no row. Use the panel's names, up to their first space."
        )
