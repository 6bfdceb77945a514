"""COMBAT from two translated genomes to their matches.

Shared mers are grouped, grown into gene-sized blocks and married. The open reading frames left
over get a second, finer search. What remains is chained, if asked, and merged into synteny blocks.

The second search is between two small genomes cut from those frames. There, chance hits are rare,
so it can afford shorter mers, and finds the diverged genes that share no mer of the first length.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from genarch.combat import synteny
from genarch.combat.anchors import find_anchors, find_seeds
from genarch.combat.blocks import find_blocks
from genarch.combat.coding import without_noncoding
from genarch.combat.extension import significant_score
from genarch.combat.matches import SIDES, Matches
from genarch.combat.mers import by_tile, shared_mers
from genarch.combat.pairing import pair_up
from genarch.combat.settings import Settings, fit_to_genomes
from genarch.combat.translation import CODON, STOP, Genome, Residues
from genarch.jit import kernel
from genarch.sequence.arrays import Flags, Ints

MIN_CODONS = 90
_MAX_MATCHED_SHARE = 0.25


@dataclass(frozen=True)
class Comparison:
    """Matches and synteny blocks in record coordinates, and the settings with K and T filled in."""

    matches: Matches
    synteny: Matches
    settings: Settings


def compare(target: Genome, query: Genome, settings: Settings) -> Comparison:
    """Compare two genomes that were translated on `settings.grid`."""
    settings = fit_to_genomes(settings, target.bases, query.bases)
    matches = _in_record_coordinates(_paired_matches(target, query, settings), target, query)
    if settings.chain_size > 1 and len(matches):
        distance = settings.chain_distance * settings.stride
        matches = matches[synteny.in_chains(matches, distance, settings.chain_size)]
    gap = settings.synteny_gap or synteny.synteny_gap(min(target.bases, query.bases), len(matches))
    matches["synteny_block"] = synteny.number_synteny_blocks(matches, gap)
    return Comparison(matches, synteny.synteny_blocks(matches), settings)


def _paired_matches(target: Genome, query: Genome, settings: Settings) -> Matches:
    min_score = significant_score(target.bases, query.bases, settings.max_evalue)
    candidates = _candidates(target, query, settings, min_score)
    paired = pair_up(candidates, settings)
    if not settings.extend:
        return paired
    if settings.second_pass and len(found := _second_pass(target, query, paired, settings)):
        candidates = np.concatenate((candidates, found))
        paired = pair_up(candidates, settings)
    return without_noncoding(paired) if settings.drop_noncoding else paired


def _candidates(target: Genome, query: Genome, settings: Settings, min_score: int) -> Matches:
    allowance = settings.memory_mb * 2**20 // 4
    batches = shared_mers(target, query, settings)
    candidates = []
    for bases, hits in by_tile(batches, len(target.residues) // 2, allowance):
        if settings.extend:
            found = find_blocks(target, query, find_seeds(hits, settings), settings, min_score)
        else:
            found = _starting_in_records(find_anchors(hits, settings), target, query)
        start = found["target_start"]
        candidates.append(found[(bases.start <= start) & (start < bases.stop)])
    return np.concatenate(candidates)


def _starting_in_records(anchors: Matches, target: Genome, query: Genome) -> Matches:
    """Drop the J-intervals that start in the padding, each being part of the next one."""
    for side, genome in zip(SIDES, (target, query), strict=True):
        origins = genome.starts[genome.record_of(anchors, side)]
        anchors = anchors[anchors[f"{side}_start"] >= origins]
    return anchors


def _second_pass(target: Genome, query: Genome, paired: Matches, settings: Settings) -> Matches:
    ours = unmatched_frames(target, paired, "target")
    theirs = unmatched_frames(query, paired, "query")
    # One frame in six is filled, so these search like genomes a sixth of their size.
    sizes = ours.genome.bases // 6, theirs.genome.bases // 6
    settings = fit_to_genomes(replace(settings, scheme="I", k=0, min_shared=1), *sizes)
    min_score = significant_score(*sizes, settings.max_evalue)
    found = _candidates(ours.genome, theirs.genome, settings, min_score)
    ours.restore(found, "target")
    theirs.restore(found, "query")
    return found


def _in_record_coordinates(matches: Matches, target: Genome, query: Genome) -> Matches:
    matches = matches[np.lexsort((matches["query_start"], matches["target_start"]))]
    for side, genome in zip(SIDES, (target, query), strict=True):
        record = matches[f"{side}_record"] = genome.record_of(matches, side)
        origin, length = genome.starts[record], genome.lengths[record]
        matches[f"{side}_start"] -= origin
        # A record's last J-intervals overhang its end.
        matches[f"{side}_end"] = np.minimum(matches[f"{side}_end"] - origin, length)
    return matches


class Leftovers(NamedTuple):
    """One record for each reading frame, its other five frames blank, and where it came from."""

    genome: Genome
    origins: Ints

    def restore(self, matches: Matches, side: str) -> None:
        """Move one side of the matches to the coordinates of the whole genome."""
        record = self.genome.record_of(matches, side)
        for edge in "start", "end":
            matches[f"{side}_{edge}"] += self.origins[record] - self.genome.starts[record]


def unmatched_frames(genome: Genome, matches: Matches, side: str) -> Leftovers:
    """Cut out the long stop-free stretches that the matches' `side` barely touches."""
    matched = np.zeros(len(genome.residues) // 2, dtype=np.bool_)
    for start, end in zip(matches[f"{side}_start"], matches[f"{side}_end"], strict=True):
        matched[start:end] = True
    frames = np.empty((len(genome.residues) // MIN_CODONS + 1, 2), dtype=np.int64)
    first, codons = frames[: _find_frames(genome.residues, matched, frames)].T
    edges = 3 * np.cumsum([1, *(codons + 1)])
    residues = np.full(2 * edges[-1], STOP, dtype=np.uint8)
    for source, count, start in zip(first.tolist(), codons.tolist(), edges.tolist(), strict=False):
        residues[2 * start + source % 2 :: CODON][:count] = genome.residues[source::CODON][:count]
    return Leftovers(Genome([""] * len(first), edges[:-1], 3 * codons, residues), first // 2)


@kernel
def _find_frames(residues: Residues, matched: Flags, frames: Ints) -> int:
    """List the first site and the codons of each such stretch, and return their number."""
    count = 0
    for frame in range(CODON):
        codons = matched_codons = 0
        for site in range(frame, len(residues), CODON):
            if residues[site] != STOP:
                codons += 1
                matched_codons += matched[site >> 1]
                continue
            if codons >= MIN_CODONS and matched_codons <= _MAX_MATCHED_SHARE * codons:
                frames[count, 0], frames[count, 1] = site - codons * CODON, codons
                count += 1
            codons = matched_codons = 0
    return count
