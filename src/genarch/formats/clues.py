"""Where an aligned fragment lies against what was read of its file."""

from collections.abc import Iterator, Sequence

from pysam import AlignedSegment

from genarch.formats.mate_pairing import Fragment
from genarch.formats.regions import Span
from genarch.formats.tally import Clue, ClueKind

_LONGEST_INSERT = 2000


class Cover:
    """Merged spans, by contig."""

    def __init__(self, spans: Sequence[Span]) -> None:
        self._by_contig: dict[str | None, list[tuple[int, int]]] = {}
        for contig, start, end in spans:
            self._by_contig.setdefault(contig, []).append((start, end))

    def around(self, record: AlignedSegment) -> tuple[int, int] | None:
        """A span that the record touches."""
        for start, end in self._by_contig.get(record.reference_name, ()):
            if record.reference_start < end and start < _end(record):
                return start, end
        return None

    def misses(self, record: AlignedSegment) -> bool:
        return record.reference_id >= 0 and not self.around(record)


def region_clues(fragment: Fragment, regions: Cover, read: Cover) -> Iterator[Clue]:
    """`read` covers the regions and all else that was read."""
    name, first, second = fragment
    mates = [first] if second is None else [first, second]
    is_close = second is None or _are_close(first, second.reference_id, second.reference_start)
    if not is_close:
        yield from (_at(name, "mate_unread", mate) for mate in mates if read.misses(mate))
    inside = next(filter(regions.around, mates), None)
    if inside is None:
        yield _at(name, "off_regions", first)
    elif is_close and (span := read.around(inside)):
        contig = inside.reference_name or ""
        if min(mate.reference_start for mate in mates) < span[0]:
            yield Clue(name, "crosses_edge", contig, span[0])
        elif max(map(_end, mates)) > span[1]:
            yield Clue(name, "crosses_edge", contig, span[1])


def absent_mate_clues(lone: Sequence[Fragment]) -> Iterator[Clue]:
    """Unmapped mates are often filtered out, and their loss says nothing of any place."""
    for name, record, _ in lone:
        if not record.mate_is_unmapped and (contig := record.next_reference_name):
            at = record.next_reference_start
            is_close = _are_close(record, record.next_reference_id, at)
            yield Clue(name, "mate_cut_off" if is_close else "mate_absent", contig, at)


def _are_close(record: AlignedSegment, contig: int, start: int) -> bool:
    return record.reference_id == contig and abs(record.reference_start - start) <= _LONGEST_INSERT


def _at(name: str, kind: ClueKind, record: AlignedSegment) -> Clue:
    return Clue(name, kind, record.reference_name or "*", record.reference_start)


def _end(record: AlignedSegment) -> int:
    return record.reference_end or record.reference_start + 1
