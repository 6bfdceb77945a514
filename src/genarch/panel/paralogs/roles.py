"""Which copies are the locus itself. A copy in doubt is, since as a paralog it would steal reads.

A contig holds the locus at most once, so its other copies are paralogs however alike. The clearest
contigs are judged first. What they show of the locus's flanks and of its paralogs then helps to
judge a contig whose copy the panel doesn't have.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from genarch.panel.paralogs.copies import Copy, Guides
from genarch.panel.paralogs.likeness import NO_KMERS, among, divergence, share, union
from genarch.sequence.kmers import Kmers

# The most divergence from the panel that is allowed to:
_ALLELIC = 0.005  # a new allele of any locus
_REARRANGED = 0.012  # a piece of the locus that is out of line with the panel
_STRANGER = 0.02  # a copy with strange flanks, or with none and in a file that lacks the locus
_NEW_LINEAGE = 1.25  # any other, in times the panel's diversity

_WHOLE, _END_TO_END = 0.4, 0.8
_FLANK_MARGIN, _TRACE = 0.15, 0.05
_MOSTLY_NEW = 0.8
_LEAST_FLANK, _LEAST_PART = 100, 64  # sampled k-mers
_NEXT_TO, _LOOSE_END = 2000, 500  # bases


class Contig(NamedTuple):
    source: int
    is_reference: bool
    copies: list[Copy]  # from left to right


def locus_copies(contigs: Sequence[Contig], guides: Guides) -> set[Copy]:
    judge = _Judge(guides)
    found: set[Copy] = set()
    for contig in sorted(contigs, key=_difficulty):
        main = judge.main_copy(contig)
        own = _with_pieces(main, contig.copies, guides) if main else []
        judge.learn(contig, own)
        found.update(own)
    return found


def _difficulty(contig: Contig) -> tuple[bool, bool, float]:
    nearest = min((c.divergence for c in contig.copies if c.wholeness >= _WHOLE), default=1.0)
    is_bare = not any(map(_has_flanks, contig.copies))
    return is_bare, not (contig.is_reference and nearest <= _ALLELIC), nearest


def _has_flanks(copy: Copy) -> bool:
    return len(copy.flanks) >= _LEAST_FLANK


class _Judge:
    def __init__(self, guides: Guides) -> None:
        self._tolerance = _NEW_LINEAGE * guides.diversity + _ALLELIC
        self._locus, self._locus_flanks = guides.kmers, NO_KMERS
        self._paralogs = self._paralog_flanks = NO_KMERS
        self._sources_with_locus: set[int] = set()

    def main_copy(self, contig: Contig) -> Copy | None:
        """The copy that is the locus, or the main piece of it."""
        unknown = [copy for copy in contig.copies if not self._is_known_paralog(copy)]
        whole = [copy for copy in unknown if copy.wholeness >= _WHOLE]
        if alleles := [copy for copy in whole if copy.divergence <= _ALLELIC]:
            return min(alleles, key=lambda copy: (copy.divergence, -copy.score))
        if placed := [copy for copy in unknown if self._placement(copy) > _FLANK_MARGIN]:
            return max(placed, key=lambda copy: self._placement(copy) * copy.score)
        unplaced = [copy for copy in whole if self._placement(copy) > -_FLANK_MARGIN]
        best = min(unplaced, key=lambda copy: copy.divergence, default=None)
        return best if best and self._may_be_locus(best, contig) else None

    def learn(self, contig: Contig, locus: Sequence[Copy]) -> None:
        if locus:
            self._sources_with_locus.add(contig.source)
        if flanked := [copy for copy in locus if _has_flanks(copy)]:
            self._locus = union(self._locus, *(copy.kmers for copy in flanked))
            self._locus_flanks = union(self._locus_flanks, *(copy.flanks for copy in flanked))
        if others := [copy for copy in contig.copies if locus and copy not in locus]:
            self._paralogs = union(self._paralogs, *(copy.kmers for copy in others))
            self._paralog_flanks = union(self._paralog_flanks, *(copy.flanks for copy in others))

    def _is_known_paralog(self, copy: Copy) -> bool:
        shares = share(copy.kmers, self._paralogs), share(copy.kmers, self._locus)
        return 1 - shares[0] < (1 - shares[1]) / 2

    def _placement(self, copy: Copy) -> float:
        """From 1 for the flanks of the locus, to -1 for those of a paralog."""
        if not _has_flanks(copy):
            return 0
        rest = copy.flanks[~among(copy.flanks, self._locus_flanks)]  # neighbours share their flanks
        return self._flank_share(copy) - among(rest, self._paralog_flanks).sum() / len(copy.flanks)

    def _flank_share(self, copy: Copy) -> float:
        """Of the shorter of the two, since a reference may be a small piece."""
        return max(share(copy.flanks, self._locus_flanks), share(self._locus_flanks, copy.flanks))

    def _may_be_locus(self, copy: Copy, contig: Contig) -> bool:
        distance = divergence(copy.kmers, self._locus)
        has_company = contig.source in self._sources_with_locus
        if contig.is_reference and not has_company and copy.wholeness >= _END_TO_END:
            return True  # the user says that it is here
        if _has_flanks(copy):
            is_stranger = len(self._locus_flanks) > 0 and self._flank_share(copy) < _TRACE
        else:
            is_stranger = not has_company
        if is_stranger:
            return distance <= min(self._tolerance, _STRANGER)
        # A contig with a whole gene family is a haplotype of the region, so it has the locus too.
        is_family = sum(each.wholeness >= _WHOLE for each in contig.copies) > 1
        return distance <= self._tolerance or is_family


def _with_pieces(main: Copy, copies: Sequence[Copy], guides: Guides) -> list[Copy]:
    """With the copies that carry on where it broke off, and all that lies between them."""
    own, had = [main], union(main.kmers)
    for copy in sorted(copies, key=lambda copy: _gap(copy, main))[1:]:
        is_next = min(_gap(copy, each) for each in own) <= _NEXT_TO
        if (is_next and _continues(copy, main, had, guides)) or _fills_in(copy, main, had, guides):
            own.append(copy)
            had = union(had, copy.kmers)
    in_line = [copy for copy in own if copy.excerpt is main.excerpt and copy.strand == main.strand]
    start, end = min(copy.start for copy in in_line), max(copy.end for copy in in_line)
    return [copy for copy in copies if copy in own or start <= copy.start < end]


def _gap(one: Copy, other: Copy) -> int:
    return max(one.start - other.end, other.start - one.end)


def _continues(neighbour: Copy, main: Copy, had: Kmers, guides: Guides) -> bool:
    """It is another part of the panel, or a repeat of one where the locus has yet to end."""
    shared = neighbour.kmers[among(neighbour.kmers, guides.kmers)]
    is_unfinished = main.overhangs[neighbour.start > main.start] > _LOOSE_END
    is_scrap = neighbour.end - neighbour.start < _LOOSE_END
    is_repeat = neighbour.divergence <= _REARRANGED and (is_unfinished or is_scrap)
    return is_repeat or 1 - share(shared, had) >= _MOSTLY_NEW


def _fills_in(copy: Copy, main: Copy, had: Kmers, guides: Guides) -> bool:
    """Whether some 500 bases of it are the panel's own, and yet not in the locus so far."""
    is_missing = among(copy.kmers, guides.kmers) & ~among(copy.kmers, had)
    most = np.convolve(is_missing, np.ones(_LEAST_PART)).max()
    is_as_near = copy.divergence <= max(_ALLELIC, 2 * main.divergence)
    return is_as_near and bool(most >= _MOSTLY_NEW * _LEAST_PART)
