"""Approximate calls in, from VCF, BED or BEDPE; exact variants out, as indexed VCF.

Calls are 0-based and half-open: the deleted, duplicated or inverted bases, or an insertion's point.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from genarch import __version__
from genarch.errors import InputError
from genarch.formats.intervals import BedRow, read_bed
from genarch.formats.tables import parse_integer
from genarch.formats.text import PathLike, read_lines, replacing

LONGEST_INDEXED = 1 << 29  # tabix's limit
_TYPES = {
    "DEL": "DEL", "DELETION": "DEL", "INS": "INS", "INSERTION": "INS",
    "DUP": "DUP", "DUPLICATION": "DUP", "INV": "INV", "INVERSION": "INV",
}  # fmt: skip
_BREAKEND = re.compile(r"[\[\]](.+):([0-9]{1,18})[\[\]]")
_CONTIG_LINE = re.compile(r"##contig=<ID=([^,>]+),(?:.*,)?length=([1-9][0-9]{0,17})[,>]")
_NOT_A_BASE = re.compile("[^ACGT]")


class Call(NamedTuple):
    where: str  # file and line, to open a message with
    name: str  # '' if it has none
    chrom: str
    start: int
    end: int
    type: str  # DEL, INS, DUP, INV, or '' if unknown
    joins_sequences: bool = False  # a translocation
    ref: str = ""  # what a VCF says that the reference holds from `ref_start`
    ref_start: int = 0
    size: int | None = None  # of the longer allele, where both are spelled out
    chrom_length: int | None = None  # from a VCF's header


def read_calls(path: PathLike) -> list[Call]:
    """The format comes from the content."""
    first = next((line.strip() for _, line in read_lines(path) if line.strip()), "")
    if first.startswith("BCF"):
        raise InputError(f"{path}: this is BCF. Convert it to VCF with `bcftools view`.")
    if first.startswith(("##fileformat=VCF", "##contig", "##INFO", "#CHROM\tPOS")):
        return list(_read_vcf(path))
    return list(map(_bed_call, read_bed(path)))


def _read_vcf(path: PathLike) -> Iterator[Call]:
    lengths = {}
    for number, line in read_lines(path):
        if contig := _CONTIG_LINE.match(line):
            lengths[contig[1]] = int(contig[2])
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        where = f"{path}, line {number}"
        cells = [cell.strip() for cell in (line.split("\t") if "\t" in line else line.split())]
        if len(cells) < 8 or not all(cells[:5]):
            raise InputError(f"{where}: not a VCF record. It needs eight tab-separated columns.")
        chrom, position, name, ref, alts, _, _, info = cells[:8]
        fields = dict(field.partition("=")[::2] for field in info.split(";"))
        offset = parse_integer(position, f"{where}: POS") - 1
        call = Call(where, "" if name == "." else name, chrom, 0, 0, "", False, ref.upper(), offset)
        alt = max(alts.upper().split(","), key=lambda alt: abs(len(alt) - len(ref)))
        stated = _type(fields.get("SVTYPE", ""))
        if mate := _BREAKEND.search(alts):
            ends = sorted((offset + 1, int(mate[2])))
            call = call._replace(start=ends[0], end=ends[1], joins_sequences=mate[1] != chrom)
        elif alt.isalpha() and (len(alt) != len(ref) or len(ref) > 1 or "SVTYPE" not in fields):
            call = _spelled_out(call, alt, stated)
        else:
            call = _symbolic(call, _type(alt.strip("<>")) or stated, fields)
        if not 0 <= call.start <= call.end or offset < -1:
            raise InputError(f"{where}: POS is negative, or END is before it. Correct the record.")
        yield call._replace(chrom_length=lengths.get(chrom))


def _spelled_out(call: Call, alt: str, stated: str) -> Call:
    anchor = int(alt[0] == call.ref[0])
    change = len(alt) - len(call.ref)
    kind = "INS" if change > 0 else "DEL" if change < 0 else stated
    start, end = call.ref_start + anchor, call.ref_start + len(call.ref)
    return call._replace(
        start=start, end=end, type=kind, size=max(len(alt), len(call.ref)) - anchor
    )


def _symbolic(call: Call, kind: str, fields: Mapping[str, str]) -> Call:
    def number(key: str) -> int | None:
        text = fields.get(key, ".").partition(",")[0]
        return None if text == "." else parse_integer(text, f"{call.where}: {key}")

    if fields.get("CHR2", call.chrom) != call.chrom:
        return call._replace(start=call.ref_start + 1, end=call.ref_start + 1, joins_sequences=True)
    start, end, length = call.ref_start + 1, number("END"), number("SVLEN")
    if kind == "INS":  # callers disagree on an insertion's END
        end = start
    elif end is None or (end <= start and length):
        if length is None and kind:
            raise InputError(f"{call.where}: this {kind} has no END or SVLEN. Add one to INFO.")
        end = start + abs(length or 0)
    return call._replace(start=start, end=end, type=kind)


def _type(word: str) -> str:
    return _TYPES.get(word.upper().partition(":")[0], "")


def _bed_call(row: BedRow) -> Call:
    """BEDPE has a second interval in columns 4 to 6. Its breakpoints are the intervals' middles."""
    start, end, extra, joins = row.start, row.end, row.extra, False
    is_pair = len(extra) >= 3 and extra[1].isdigit() and extra[2].isdigit()
    if is_pair and (extra[0] == row.chrom or _is_far_mate(extra)):
        first, last = (parse_integer(cell, f"{row.where}: the mate") for cell in extra[1:3])
        start, end = sorted(((start + end) // 2, (first + last) // 2))
        extra, joins = extra[3:], extra[0] != row.chrom
    name = extra[0] if extra and extra[0] != "." else ""
    kind = next(filter(None, map(_type, extra)), "")
    if kind == "INS":
        start = end = (start + end) // 2
    return Call(row.where, name, row.chrom, start, end, kind, joins)


def _is_far_mate(extra: Sequence[str]) -> bool:
    """Only BEDPE's strands tell a mate elsewhere from a BED name with two numbers after it."""
    return len(extra) >= 7 and {extra[5], extra[6]} <= {"+", "-", "."}


class Field(NamedTuple):
    """The header line of an INFO key."""

    name: str
    number: str  # 0, 1, 2, A or .
    type: str  # Flag, Integer, Float or String
    description: str


class Variant(NamedTuple):
    chrom: str
    position: int  # 1-based, as in the file
    ref: str
    alt: str
    info: Mapping[str, object] = {}  # None, False and '' are left out; lists are joined
    name: str = "."
    filter: str = "PASS"


def replacement(chrom: str, sequence: str, start: int, end: int, inserted: str) -> Variant:
    """`inserted` in place of sequence[start:end], anchored only if an allele would be empty."""
    first, last = start, end
    if start == end or not inserted:
        first, last = (start - 1, end) if start else (start, end + 1)
    alt = sequence[first:start] + inserted + sequence[end:last]
    return Variant(chrom, first + 1, _bases(sequence[first:last]), _bases(alt))


def symbolic(chrom: str, sequence: str, start: int, kind: str) -> Variant:
    """A `<kind>` allele from `start` on. The caller adds END."""
    position = max(start, 1)
    return Variant(chrom, position, _bases(sequence[position - 1]), f"<{kind}>")


def _bases(letters: str) -> str:
    return _NOT_A_BASE.sub("N", letters.upper())


def write_vcf(
    path: PathLike,
    variants: Iterable[Variant],
    lengths: Mapping[str, int],
    fields: Sequence[Field],
    filters: Mapping[str, str] | None = None,
) -> None:
    """Sorted and bgzipped, with a tabix index at `path.tbi`. `lengths` orders the sequences."""
    import pysam

    order = {chrom: rank for rank, chrom in enumerate(lengths)}
    records = sorted(variants, key=lambda variant: (order[variant.chrom], variant.position))
    lines = ["##fileformat=VCFv4.3", f"##source=genarch {__version__}"]
    for name, description in {"PASS": "All filters passed", **(filters or {})}.items():
        lines.append(f'##FILTER=<ID={name},Description="{description}">')
    for kind in sorted({record.alt[1:-1] for record in records if record.alt.startswith("<")}):
        lines.append(f'##ALT=<ID={kind},Description="{kind} of the bases after POS, up to END">')
    for name, number, kind, description in fields:
        lines.append(f'##INFO=<ID={name},Number={number},Type={kind},Description="{description}">')
    lines += [f"##contig=<ID={_chrom(chrom)},length={length}>" for chrom, length in lengths.items()]
    lines += ["#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO", *map(_record, records)]
    with replacing(path) as scratch, replacing(f"{path}.tbi") as index:
        with pysam.BGZFile(str(scratch), "wb", index=None) as file:
            file.write("".join(f"{line}\n" for line in lines).encode())
        pysam.tabix_index(str(scratch), preset="vcf", force=True, index=str(index))
    Path(f"{path}.tbi").touch()  # htslib warns of an index that is older than its file


def _record(variant: Variant) -> str:
    info = ";".join(
        key if value is True else f"{key}={_value(value)}"
        for key, value in variant.info.items()
        if value is not None and value is not False and value not in ("", [], ())
    )
    cells = _chrom(variant.chrom), variant.position, _value(variant.name), variant.ref, variant.alt
    return "\t".join(map(str, (*cells, ".", variant.filter, info or ".")))


def _value(value: object) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(_value, value))
    text = f"{value:.6g}" if isinstance(value, float) else str(value)
    return re.sub(r"[%;=,\s]", lambda match: quote(match[0]), text)


def _chrom(name: str) -> str:
    """With the characters that would break the header percent-encoded."""
    return re.sub(r'^#|[,<>"\s]', lambda match: quote(match[0]), name)
