"""From a panel and other sequence to the paralogs that are worth a template each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import groupby

import numpy as np

from genarch.panel.paralogs.copies import Copy, Guides
from genarch.panel.paralogs.excerpts import Excerpt, Sought, find_excerpts
from genarch.panel.paralogs.likeness import NO_KMERS, among, share, union
from genarch.panel.paralogs.roles import Contig, locus_copies
from genarch.sequence.arrays import Indices

PADDING = 1000
MOST_PARALOGS = 40
_LEAST_BASES, _BASES_IN_HAPLOTYPES = 400_000, 4
_LEAST_NOVELTY = 0.05  # of its k-mers, which one difference in 330 bases gives
_WINDOW, _LEAST_SHARE = 36, 0.4  # in sampled k-mers: a read pair, a little short of the bait's rule
_MOST_DEPTH = 16  # paralogs of one part of the locus, so that one repeat can't take all the room
_HEAD_START = 1.5
_UNANCHORED = 100  # how far past its last shared k-mer a copy may go on

Named = Iterable[tuple[str, str]]


class Role(StrEnum):
    LOCUS = "locus"
    PARALOG = "paralog"
    TOO_DISTANT = "too_distant"
    REDUNDANT = "redundant"
    OVER_LIMIT = "over_limit"
    NOT_EXAMINED = "not_examined"


@dataclass(frozen=True)
class Finding:
    """A paralog's interval takes in its padding. Only a paralog has its `sequence`."""

    source: int  # 0 is the reference, and the decoy files follow
    contig: str
    contig_length: int
    start: int
    end: int
    strand: str | None
    identity: float | None
    role: Role
    sequence: str = ""

    @property
    def name(self) -> str:
        return f"{self.contig}:{self.start}-{self.end}"

    @property
    def description(self) -> str:
        return f"length={self.contig_length} source={'decoy' if self.source else 'reference'}"


def find_paralogs(panel: Sequence[str], reference: Named = (), decoys: Named = ()) -> list[Finding]:
    """The paralogs among (name, sequence) pairs, either kind of which may hold the locus too."""
    sought = [Sought.of(panel)]
    findings = judge(panel, [find_excerpts(sought, each)[0] for each in (reference, decoys)])
    return [finding for finding in findings if finding.role is Role.PARALOG]


def judge(panel: Sequence[str], sources: Sequence[Sequence[Excerpt]]) -> list[Finding]:
    """All that the excerpts hold, in order. The first source is the reference, and may be empty."""
    guides = Guides(panel)
    contigs = list(_contigs(sources, guides))
    locus = locus_copies(contigs, guides)
    source_of = {copy: contig.source for contig in contigs for copy in contig.copies}
    room = max(_LEAST_BASES, _BASES_IN_HAPLOTYPES * max(map(len, panel)))
    others = {copy: source for copy, source in source_of.items() if copy not in locus}
    roles = dict.fromkeys(locus, Role.LOCUS) | _chosen(others, guides, room)
    findings = [finding for contig in contigs for finding in _findings(contig, roles)]
    findings += [
        Finding(source, e.contig, e.contig_length, e.start, e.end, None, None, Role.NOT_EXAMINED)
        for source, excerpts in enumerate(sources)
        for e in excerpts
        if not e.sequence
    ]
    return _with_unique_names(sorted(findings, key=lambda finding: finding.source))


def _contigs(sources: Sequence[Sequence[Excerpt]], guides: Guides) -> Iterator[Contig]:
    for source, excerpts in enumerate(sources):
        for _, own in groupby(excerpts, key=lambda excerpt: excerpt.contig):
            if copies := [copy for e in own if e.sequence for copy in guides.copies(e)]:
                yield Contig(source, source == 0, copies)


def _chosen(source_of: dict[Copy, int], guides: Guides, room: int) -> dict[Copy, Role]:
    """The most similar first. Of two that are nearly the same, that is the reference's."""
    roles, seen = {}, NO_KMERS
    depths, count = np.zeros(len(guides.kmers), dtype=np.int64), 0
    for copy in sorted(source_of, key=lambda c: -c.score * (1 if source_of[c] else _HEAD_START)):
        rows, size = _panel_rows(copy, guides), copy.end - copy.start + 2 * PADDING
        if not _is_recruitable(copy, guides):
            roles[copy] = Role.TOO_DISTANT
        elif share(copy.kmers, seen) > 1 - _LEAST_NOVELTY:
            roles[copy] = Role.REDUNDANT
        elif count == MOST_PARALOGS or size > room or np.median(depths[rows]) >= _MOST_DEPTH:
            roles[copy] = Role.OVER_LIMIT
        else:
            roles[copy], seen = Role.PARALOG, union(seen, copy.kmers)
            count, room = count + 1, room - size
            depths[rows] += 1
    return roles


def _is_recruitable(copy: Copy, guides: Guides) -> bool:
    shared = np.convolve(among(copy.kmers, guides.kmers), np.ones(_WINDOW))
    return bool(shared.max() >= _LEAST_SHARE * _WINDOW)


def _panel_rows(copy: Copy, guides: Guides) -> Indices:
    return np.searchsorted(guides.kmers, copy.kmers[among(copy.kmers, guides.kmers)])


def _findings(contig: Contig, roles: dict[Copy, Role]) -> Iterator[Finding]:
    modelled = [copy for copy in contig.copies if roles[copy] in (Role.LOCUS, Role.PARALOG)]
    for copy in contig.copies:
        excerpt, start, end, sequence = copy.excerpt, copy.start, copy.end, ""
        if roles[copy] is Role.PARALOG:
            start, end = _padded(copy, modelled, roles)
            sequence = excerpt.sequence[start - excerpt.start : end - excerpt.start]
        where = contig.source, excerpt.contig, excerpt.contig_length, start, end, copy.strand
        yield Finding(*where, 1 - copy.divergence, roles[copy], sequence)


def _padded(copy: Copy, modelled: Sequence[Copy], roles: dict[Copy, Role]) -> tuple[int, int]:
    """It stops where the locus begins, and halfway to another paralog."""
    start = max(copy.start - PADDING, copy.excerpt.start)
    end = min(copy.end + PADDING, copy.excerpt.end)
    for other in modelled:
        is_locus = roles[other] is Role.LOCUS
        if other.start < copy.start:
            edge = other.end + other.overhangs[1] if is_locus else (other.end + copy.start) // 2
            start = max(start, min(edge, copy.start + _UNANCHORED))
        elif other.start > copy.start:
            edge = other.start - other.overhangs[0] if is_locus else (copy.end + other.start) // 2
            end = min(end, max(edge, copy.end - _UNANCHORED))
    return start, end


def _with_unique_names(findings: list[Finding]) -> list[Finding]:
    """Two files may name different sequences alike, so the later one loses its last base."""
    names = set()
    for row, finding in enumerate(findings):
        if finding.role is Role.PARALOG:
            while finding.name in names:
                finding = replace(finding, end=finding.end - 1, sequence=finding.sequence[:-1])
            names.add(finding.name)
            findings[row] = finding
    return findings
