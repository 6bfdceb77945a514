"""Where a contig's rough mapping hints at an event: at long gaps, and between its pieces.

Hints that lie close on the contig make one site, because a mapper scatters an event in a repeat
over several gaps.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

SITE_FLANK = 1000  # contig bases that are aligned on each side of a site
SHORTEST_HINT = 10
COLLINEAR = 5000  # pieces this close on the reference enclose whatever lies between them
MATCH, INSERTION, DELETION = range(3)  # CIGAR's operations


class Piece(NamedTuple):
    """One of a contig's primary or supplementary alignments."""

    chrom: str
    start: int
    end: int
    contig_start: int
    contig_end: int
    reverse: bool
    cigar: Sequence[Sequence[int]]  # (length, operation), along the reference

    @property
    def entry(self) -> int:
        return self.end if self.reverse else self.start

    @property
    def exit(self) -> int:
        return self.start if self.reverse else self.end

    def on_contig(self, position: int) -> int:
        """The contig position that is aligned nearest to a reference position."""
        reference, along = self.start, 0
        for length, operation in self.cigar:
            step = min(length, max(position - reference, 0)) if operation != INSERTION else length
            reference += step * (operation != INSERTION)
            along += step * (operation != DELETION)
            if reference >= position:
                break
        return self.oriented(along)

    def oriented(self, along: int) -> int:
        return self.contig_end - along if self.reverse else self.contig_start + along


class Site(NamedTuple):
    contig_start: int
    contig_end: int
    chrom: str
    start: int  # the outermost of the breakpoints
    end: int


def find_sites(pieces: Sequence[Piece], min_size: int, max_size: int) -> list[Site]:
    gaps = [site for piece in pieces for site in _gap_sites(piece, min_size)]
    return _merged([*gaps, *_split_sites(pieces, max_size)])


def with_predicted(found: Sequence[Site], predicted: Sequence[Site]) -> list[Site]:
    """Adds the predicted sites at which the mapping shows nothing."""
    unseen = [
        site
        for site in predicted
        if not any(_are_neighbours(*sorted((site, other))) for other in found)
    ]
    return sorted([*found, *_merged(unseen)])


def _merged(sites: Sequence[Site]) -> list[Site]:
    result: list[Site] = []
    for site in sorted(sites):
        if result and _are_neighbours(last := result[-1], site):
            start, end = min(last.start, site.start), max(last.end, site.end)
            contig_end = max(last.contig_end, site.contig_end)
            result[-1] = last._replace(contig_end=contig_end, start=start, end=end)
        else:
            result.append(site)
    return result


def _are_neighbours(first: Site, second: Site) -> bool:
    apart = max(first.start, second.start) - min(first.end, second.end)
    between = second.contig_start - first.contig_end
    return first.chrom == second.chrom and between < SITE_FLANK and apart < 2 * SITE_FLANK


def _gap_sites(piece: Piece, min_size: int) -> Iterator[Site]:
    """Clusters of gaps that hold a long one, or add up to one."""
    starts = accumulate((n * (op != INSERTION) for n, op in piece.cigar), initial=piece.start)
    alongs = accumulate((n * (op != DELETION) for n, op in piece.cigar), initial=0)
    clusters: list[list[tuple[int, Site]]] = []
    for (length, operation), start, along in zip(piece.cigar, starts, alongs, strict=False):
        if operation != MATCH and length >= min(SHORTEST_HINT, min_size):
            inserted, deleted = (length, 0) if operation == INSERTION else (0, length)
            first, last = sorted((piece.oriented(along), piece.oriented(along + inserted)))
            if not clusters or start - clusters[-1][-1][1].end > SITE_FLANK // 5:
                clusters.append([])
            site = Site(first, last, piece.chrom, start, start + deleted)
            clusters[-1].append((inserted - deleted, site))
    for cluster in clusters:
        changes = [change for change, _ in cluster]
        if max(abs(sum(changes)), *map(abs, changes)) >= min_size:
            yield from (site for _, site in cluster)


def _split_sites(pieces: Sequence[Piece], max_size: int) -> Iterator[Site]:
    """Between each piece and the one that continues it, past pieces that map elsewhere."""
    rest = sorted(pieces, key=lambda piece: piece.contig_start)
    while len(rest) > 1:
        piece, *rest = rest
        near = [
            other
            for other in rest
            if other.chrom == piece.chrom and abs(other.entry - piece.exit) <= max_size + SITE_FLANK
        ]
        collinear = [
            other
            for other in near
            if other.reverse == piece.reverse and abs(other.entry - piece.exit) <= COLLINEAR
        ]
        if near:
            other = (collinear or near)[0]
            rest = rest[rest.index(other) :]
            first, last = sorted((piece.contig_end, other.contig_start))
            yield Site(first, last, piece.chrom, *sorted((piece.exit, other.entry)))
