"""What users know about a panel: structures, genes and their own segments.

A table may describe more haplotypes than the panel holds. Positions are on each record as given.
"""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from genarch.errors import InputError
from genarch.formats.intervals import read_bed, read_gff
from genarch.formats.tables import parse_number, read_table
from genarch.formats.text import PathLike, read_lines

_SEPARATORS = re.compile(r"(?<!\d)[\s_-]+|[\s_-]+(?!\d)")  # between two digits, they matter
_VERSION = re.compile(r"\.\d+$")


class Gene(NamedTuple):
    name: str
    start: int
    end: int


class OwnSegment(NamedTuple):
    start: int
    end: int
    expected: float | None


class _Mention(NamedTuple):
    where: str
    haplotype: str
    fact: Hashable  # what the row says of it


def read_structures(path: PathLike, names: Collection[str]) -> dict[str, str]:
    structures: dict[str, str] = {}
    mentions = []
    for row in read_table(path, ["haplotype", "structure"]):
        name = row.required("haplotype")
        if structures.setdefault(name, row["structure"]) != row["structure"]:
            raise InputError(f"{row.where}: '{name}' is listed twice, with two structures.")
        mentions.append(_Mention(row.where, name, row["structure"]))
    _refuse_misspelt_names(path, mentions, names)
    return {name: structure for name, structure in structures.items() if name in names}


def read_genes(path: PathLike, lengths: Mapping[str, int]) -> dict[str, list[Gene]]:
    """From a table, BED or GFF3. Each haplotype's genes are in order of position."""
    genes: dict[str, set[Gene]] = {}
    mentions = []
    spellings: dict[str, str] = {}
    for where, haplotype, gene in _gene_rows(path):
        mentions.append(_Mention(where, haplotype, gene))
        if haplotype in lengths:
            _require_within(where, haplotype, gene.start, gene.end, lengths)
            if (earlier := spellings.setdefault(_plain(gene.name), gene.name)) != gene.name:
                raise InputError(
                    f"{where}: the gene '{gene.name}' is '{earlier}' in an earlier row. "
                    "Spell it in one way, or it would be counted as two genes."
                )
            genes.setdefault(haplotype, set()).add(gene)
    _refuse_misspelt_names(path, mentions, lengths)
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
    mentions = []
    for where, haplotype, start, end, extra in read_bed(path):
        mentions.append(_Mention(where, haplotype, (start, end)))
        if haplotype in lengths:
            _require_within(where, haplotype, start, end, lengths)
            given = extra and extra[0] not in ("", ".")
            expected = parse_number(extra[0], f"{where}: the expected count") if given else None
            if expected is not None and expected < 0:
                raise InputError(f"{where}: the expected count is negative.")
            segments.setdefault(haplotype, []).append(OwnSegment(start, end, expected))
    _refuse_misspelt_names(path, mentions, lengths)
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


def _plain(name: str) -> str:
    """What is left when case and separators are ignored."""
    return re.sub(r"[\s-]", "_", _SEPARATORS.sub("", name.casefold()))


def _refuse_misspelt_names(
    path: PathLike, mentions: Sequence[_Mention], names: Collection[str]
) -> None:
    """An unknown name is a slip if it is nearly the panel's, or if some of the panel has no row."""
    if not mentions:
        raise InputError(f"{path}: the file describes no haplotypes. Add rows, or leave it out.")
    unknown = [mention for mention in mentions if mention.haplotype not in names]
    facts = {(haplotype, fact) for _, haplotype, fact in mentions}
    exact = {_plain(name): name for name in names}
    alike = {_VERSION.sub("", plain): name for plain, name in exact.items()} | exact
    for where, haplotype, fact in unknown:
        plain = _plain(haplotype)
        # Two versions may be two haplotypes, so only one of the names may have one.
        meant = alike.get(plain) or exact.get(_VERSION.sub("", plain))
        meant = meant or exact.get(_plain(haplotype.partition(" ")[0]))
        if meant and (meant, fact) not in facts:
            raise InputError(
                f"{where}: unknown haplotype '{haplotype}'. Did you mean '{meant}'? Spell it as "
                "the panel does, or remove the row."
            )
    described = {mention.haplotype for mention in mentions}
    if unknown and (undescribed := [name for name in names if name not in described]):
        raise InputError(
            f"{unknown[0].where}: unknown haplotype '{unknown[0].haplotype}', while the panel's "
            f"'{undescribed[0]}' has no row. Use the panel's names, up to their first space."
        )
