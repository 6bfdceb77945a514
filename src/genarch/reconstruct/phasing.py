"""Which of the two copies carries each allele, by the read pairs that span two differences.

A site is a difference between the copies whose alleles have k-mers found nowhere else in them.
From left to right, each site takes the side that its links to earlier sites vote for. A site with
no clear vote starts a new block: its phase against the last block is the panel's guess.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby
from typing import NamedTuple

import numpy as np

from genarch.reconstruct.differences import differences
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Change, Edit, Source
from genarch.reconstruct.kmer_counts import UNSEEN, KmerCounts
from genarch.sequence.arrays import Indices

_MIN_MARGIN = 2


class Block(NamedTuple):
    sites: Indices  # [site, (start, end, start on the second copy, end there)]
    is_swapped: np.ndarray  # against the block's first site


def phase_blocks(drafts: Sequence[Draft], counts: KmerCounts) -> list[Block]:
    if len(drafts) != 2:
        return []
    sites = differences(drafts[0].sketch, drafts[1].sketch, counts.k)
    sites = sites[(sites[:, 1] > drafts[0].shared[0]) & (sites[:, 0] < drafts[0].shared[1])]
    sides, members = solve_phase(len(sites), _links(sites, counts))
    return [Block(sites[rows], sides[rows] < 0) for rows in members]


def solve_phase(count: int, links: dict[int, Counter[int]]) -> tuple[Indices, list[list[int]]]:
    """Each site's side, 1 or -1, and the blocks. links[b][a] is cis less trans pairs, for a < b."""
    sides = np.ones(count, dtype=np.int64)
    block_of: list[int] = []
    members: dict[int, list[int]] = defaultdict(list)
    for site in range(count):
        votes: Counter[int] = Counter()
        for earlier, net in links.get(site, {}).items():
            votes[block_of[earlier]] += net * int(sides[earlier])
        block = max(votes, key=lambda block: abs(votes[block]), default=site)
        if abs(votes[block]) < _MIN_MARGIN:
            block = site
        else:
            sides[site] = np.sign(votes[block])
        block_of.append(block)
        members[block].append(site)
    return sides, list(members.values())


def swaps(drafts: Sequence[Draft], blocks: Sequence[Block]) -> Iterator[Change]:
    """For each block that the reads contradict, the swap that moves the fewer bases."""
    first, second = drafts[0].codes, drafts[-1].codes
    for sites, is_swapped in blocks:
        sizes = np.maximum(sites[:, 1] - sites[:, 0], sites[:, 3] - sites[:, 2])
        moved = is_swapped if 2 * sizes[is_swapped].sum() <= sizes.sum() else ~is_swapped
        edits = []
        for start, end, other_start, other_end in sites[moved].tolist():
            edits.append(Edit(0, start, end, second[other_start:other_end].tobytes()))
            edits.append(Edit(1, other_start, other_end, first[start:end].tobytes()))
        if edits:
            yield Change(Source.PHASING, tuple(sorted(edits)))


def _links(sites: Indices, counts: KmerCounts) -> dict[int, Counter[int]]:
    alleles = np.full(len(counts.copies), -1)  # twice the site, plus the copy
    for copy, kmers in enumerate(counts.on_drafts):
        for site, (start, end) in enumerate(sites[:, 2 * copy : 2 * copy + 2].tolist()):
            alleles[kmers[max(start - counts.k + 1, 0) : end]] = 2 * site + copy
    alleles[counts.copies != 1] = alleles[UNSEEN] = -1
    fragments, numbers = counts.in_fragments(alleles >= 0)
    seen = np.unique(fragments << 32 | alleles[numbers]).tolist()
    links: dict[int, Counter[int]] = defaultdict(Counter)
    for _, keys in groupby(seen, lambda key: key >> 32):
        for first, second in combinations((key & 0xFFFFFFFF for key in keys), 2):
            if first >> 1 != second >> 1:
                links[second >> 1][first >> 1] += 1 if first & 1 == second & 1 else -1
    return links
