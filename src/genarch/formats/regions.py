"""Regions as samtools reads them, and the spans of an indexed file that a locus needs."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from genarch.errors import InputError
from genarch.formats.text import PathLike

Span = tuple[str, int, int]  # 0-based and half-open
ExtraSpan = tuple[str, int, int, int]  # contig, its length, start, end
Lengths = Mapping[str, int]

_SMALL_CONTIG = 10_000_000
_DECOY = re.compile(r"decoy|hs37d5|hs38d1|_alt|_fix|_random|chrUn", re.IGNORECASE)
_NUMBER = r"\d[\d,]*(?:\.\d*)?(?:e\+?\d\d?|[kmg])?"
_RANGE = re.compile(rf"({_NUMBER})?(?:-({_NUMBER})?)?", re.IGNORECASE)
_BRACED = re.compile(r"\{(.+)\}(?::(.*))?")
_POWERS = str.maketrans({",": "", "k": "e3", "m": "e6", "g": "e9"})


def region_spans(path: PathLike, lengths: Lengths, regions: Sequence[str]) -> list[Span]:
    return merged(_span(path, region.strip(), lengths) for region in regions)


def locus_spans(
    lengths: Lengths, regions: Sequence[Span], extra: Sequence[ExtraSpan] = ()
) -> list[Span]:
    """The regions, and the small and decoy contigs that draw a locus's reads away.

    An extra span counts only where its contig has the stated length, and so is of the same build.
    """
    spans, named = list(regions), {contig for contig, _, _ in regions}
    for contig, length in lengths.items():
        if contig not in named and (length < _SMALL_CONTIG or _DECOY.search(contig)):
            spans.append((contig, 0, length))
    for name, length, start, end in extra:
        if (own := _contig(name, lengths)) and lengths[own] == length:
            spans.append((own, max(start, 0), min(end, length)))
    return merged(spans)


def merged(spans: Iterable[Span], gap: int = 0) -> list[Span]:
    """Sorted, and joined where they are no further apart than `gap`."""
    joined: list[Span] = []
    for contig, start, end in sorted(spans):
        if joined and joined[-1][0] == contig and start <= joined[-1][2] + gap:
            joined[-1] = contig, joined[-1][1], max(end, joined[-1][2])
        else:
            joined.append((contig, start, end))
    return joined


def _span(path: PathLike, region: str, lengths: Lengths) -> Span:
    """Positions are 1-based and inclusive. One left out stands for that end of the contig."""
    if braced := _BRACED.fullmatch(region):
        splits = [(braced[1], braced[2] or "")]
    else:
        name, _, positions = region.rpartition(":")
        splits = [(region, ""), (name, positions)]
    readings = [
        (contig, limits)
        for name, positions in splits
        if (contig := _contig(name, lengths)) and (limits := _RANGE.fullmatch(positions))
    ]
    if not readings:
        raise InputError(
            f"{path}: no contig for the region '{region}'; it has {', '.join(list(lengths)[:3])} "
            "and so on. Write regions as chr19:54720000-54870000, for this file's reference."
        )
    contig, limits = readings[-1]
    if len(readings) > 1:
        raise InputError(
            f"{path}: the region '{region}' names both a contig and a part of {contig}. "
            f"Write {{{region}}} or {{{contig}}}:{limits[0]}."
        )
    first, last = (_position(number) if number else None for number in limits.groups())
    start = max((first or 1) - 1, 0)
    end = lengths[contig] if last is None else min(last, lengths[contig])
    if start >= end:
        raise InputError(
            f"{path}: the region '{region}' is empty, or beyond the {lengths[contig]:,} bases of "
            f"{contig}. Check that it is for this file's reference."
        )
    return contig, start, end


def _contig(name: str, lengths: Lengths) -> str | None:
    spellings = (name, name.removeprefix("chr"), f"chr{name}")
    return next((spelling for spelling in spellings if spelling in lengths), None)


def _position(number: str) -> int:
    return int(Decimal(number.lower().translate(_POWERS)))
