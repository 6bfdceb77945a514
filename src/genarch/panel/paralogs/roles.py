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

_ALLELIC = 0.005  # the divergence of a new allele of any locus
_STRANGER = 0.02  # the most that a record with no flanks may have, in a file that lacks the locus
_WHOLE, _END_TO_END = 0.4, 0.8
_LEAST_FLANK = 100  # sampled k-mers
_FLANK_MARGIN = 0.15
_MOSTLY_NEW = 0.8
_NEXT_TO = 2000
_LEAST_PART = 64  # sampled k-mers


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
        self._tolerance = guides.diversity + _ALLELIC
        self._locus, self._locus_flanks = guides.kmers, NO_KMERS
        self._paralogs = self._paralog_flanks = NO_KMERS
        self._sources_with_locus: set[int] = set()

    def main_copy(self, contig: Contig) -> Copy | None:
        """The copy that is the locus, or the main piece of it."""
        whole = [copy for copy in contig.copies if copy.wholeness >= _WHOLE]
        unknown = [copy for copy in whole if not self._is_known_paralog(copy)]
        if alleles := [copy for copy in unknown if copy.divergence <= _ALLELIC]:
            return min(alleles, key=lambda copy: (copy.divergence, -copy.score))
        if placed := [copy for copy in contig.copies if self._placement(copy) > _FLANK_MARGIN]:
            return max(placed, key=lambda copy: self._placement(copy) * copy.score)
        unplaced = [copy for copy in unknown if self._placement(copy) > -_FLANK_MARGIN]
        best = min(unplaced, key=lambda copy: copy.divergence, default=None)
        return best if best and self._may_be_locus(best, contig, len(whole)) else None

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
        return share(copy.flanks, self._locus_flanks) - share(copy.flanks, self._paralog_flanks)

    def _may_be_locus(self, copy: Copy, contig: Contig, whole_copies: int) -> bool:
        distance = divergence(copy.kmers, self._locus)
        has_company = contig.source in self._sources_with_locus
        if contig.is_reference and not has_company and copy.wholeness >= _END_TO_END:
            return True  # the user says that it is here
        if not _has_flanks(copy):
            return distance <= (self._tolerance if has_company else min(self._tolerance, _STRANGER))
        # The nearest of a family, where nothing shows what lies around the locus.
        heads_family = whole_copies > 1 and not len(self._locus_flanks)
        return distance <= self._tolerance or heads_family


def _with_pieces(main: Copy, copies: Sequence[Copy], guides: Guides) -> list[Copy]:
    """The copies that carry on where the locus broke off, and all that lies between them."""
    own, had = [main], union(main.kmers)
    for copy in sorted(copies, key=lambda copy: abs(copy.start - main.start)):
        shared = copy.kmers[among(copy.kmers, guides.kmers)]
        if copy is main or not len(shared):
            continue
        gap = min(max(copy.start - each.end, each.start - copy.end) for each in own)
        is_new = share(shared, had) <= 1 - _MOSTLY_NEW
        if (is_new and gap <= _NEXT_TO) or _holds_missing_part(copy, had, guides):
            own.append(copy)
            had = union(had, copy.kmers)
    near = [copy for copy in own if copy.excerpt is main.excerpt]
    start, end = min(copy.start for copy in near), max(copy.end for copy in near)
    return [copy for copy in copies if copy in own or start <= copy.start < end]


def _holds_missing_part(copy: Copy, had: Kmers, guides: Guides) -> bool:
    """Whether some 500 bases of it are the panel's own, and yet not in the locus so far."""
    is_missing = among(copy.kmers, guides.kmers) & ~among(copy.kmers, had)
    window = np.ones(_LEAST_PART)
    most = np.convolve(is_missing, window).max()
    return bool(most >= _MOSTLY_NEW * _LEAST_PART and copy.divergence <= 2 * _ALLELIC)
