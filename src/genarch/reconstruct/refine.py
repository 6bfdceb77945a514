"""The search: propose, screen, map again, keep what pays its penalty, and repeat."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from genarch.reconstruct import phasing, recombinants, small_variants
from genarch.reconstruct.caution import Caution
from genarch.reconstruct.contigs import contigs_of, poorly_explained
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import STRUCTURAL_SIZE, Change, Edit, Proposal, edits_on
from genarch.reconstruct.evidence import Evidence
from genarch.reconstruct.junctions import OpenJunction, find_junctions
from genarch.reconstruct.kmer_counts import KmerCounts
from genarch.reconstruct.scoring import Credit, Fit, Scorer, credits, is_joined
from genarch.reconstruct.screening import MIN_NATS, Refusals, screen
from genarch.reconstruct.settings import RefineSettings
from genarch.sequence.dna import Codes
from genarch.sequence.reads import Reads
from genarch.sequence.seeds import Sketch

# Given the tails of open junctions, returns the sample's further reads that continue them.
Fisher = Callable[[Sequence[Codes]], Reads]

_STRUCTURAL_PENALTIES = 3
_MAX_FAILED_ROUNDS = 3
_FEW_CHANGES = 10  # with more in a round, it is too early to phase
_CLOSE_PROMISE = 0.6
_MAX_RIVALS, _MAX_CONTESTED = 4, 10  # for a contig, and for a round

log = logging.getLogger(__name__)


class Kept(NamedTuple):
    change: Change
    credit: Credit
    round: int


@dataclass(frozen=True)
class Reconstruction:
    drafts: list[Draft]
    kept: list[Kept]  # the drafts name these by their place in the list
    before: Fit
    after: Fit
    round_gains: list[float]
    is_converged: bool
    open_junctions: list[OpenJunction]
    withheld: list[Edit]
    blocks: list[phasing.Block]
    counts: KmerCounts
    evidence: Evidence


def reconstruct(
    evidence: Evidence, settings: RefineSettings, fish: Fisher | None = None
) -> Reconstruction:
    search = _Search(evidence, settings)
    is_converged = search.run()
    if fish and search.open_junctions:
        more = fish([junction.tail for junction in search.open_junctions])
        log.info("%d open junctions drew %d more fragments", len(search.open_junctions), len(more))
        if len(more):
            search.use(evidence.with_reads(more))
            is_converged = search.run()
    return Reconstruction(
        drafts=search.drafts,
        kept=search.kept,
        before=search.first_fit,
        after=search.fit,
        round_gains=search.round_gains,
        is_converged=is_converged,
        open_junctions=search.open_junctions,
        withheld=search.caution.withheld,
        blocks=phasing.phase_blocks(search.drafts, search.counts),
        counts=search.counts,
        evidence=search.evidence,
    )


class _Search:
    def __init__(self, evidence: Evidence, settings: RefineSettings) -> None:
        self.settings, self.drafts = settings, evidence.drafts
        self.kept: list[Kept] = []
        self.round_gains: list[float] = []
        self.open_junctions: list[OpenJunction] = []
        self.use(evidence)

    def use(self, evidence: Evidence) -> None:
        self.evidence, self.refusals = evidence, Refusals()
        self.scorer = Scorer(
            evidence.reads, evidence.unmatched, evidence.library, evidence.paralogs
        )
        self.first_fit = self.scorer.fit(_sequences(evidence.drafts))
        self.fit = self.scorer.fit(_sequences(self.drafts)) if self.kept else self.first_fit
        variation = evidence.library.depth.variation
        self.counts = KmerCounts(
            evidence.reads.bases, _sequences(self.drafts), variation, evidence.paralogs
        )
        self.caution = Caution.of(self.counts, evidence)
        self.donors = [
            recombinants.Donor(name, Sketch.of(codes), self.counts.numbers(codes))
            for name, codes in evidence.donors.items()
        ]

    def run(self) -> bool:
        """Whether the search ended because nothing improves."""
        if not self.evidence.is_reliable:
            return True
        failures = 0
        while len(self.round_gains) < self.settings.max_rounds:
            changes = self._screened()
            improved = self._try(changes)
            if not improved or len(changes) < _FEW_CHANGES:
                improved |= self._try(self._swaps())
            failures = 0 if improved else failures + 1
            if not improved and (not changes or failures == _MAX_FAILED_ROUNDS):
                return True
        self.open_junctions, self.caution.withheld = [], []  # their positions are out of date
        return False

    def _screened(self) -> list[Change]:
        drafts, counts, reads = self.drafts, self.counts, self.evidence.reads
        # Beside an unknown paralog, a contig is as likely to be its as the locus's.
        mates = poorly_explained(
            reads, self.fit, self.evidence.is_of_paralog | self.evidence.foreign.is_material
        )
        junctions = find_junctions(contigs_of(mates), mates, drafts, counts)
        if len(junctions.open) > 1:
            bases = len(reads.bases.data) / len(reads)
            depth = 2 * bases * self.evidence.library.depth.density
            junctions = find_junctions(contigs_of(mates, depth), mates, drafts, counts)
        self.open_junctions = junctions.open
        proposals = [
            *self._contested(junctions.rivals),
            *recombinants.propose(drafts, self.donors, counts),
            *small_variants.propose(drafts, self.fit, reads, counts),
        ]
        return screen(proposals, drafts, self.caution, self.refusals)

    def _contested(self, contigs: list[list[Proposal]]) -> Iterator[Proposal]:
        """A junction may fit several paralogs' k-mers equally, so close rivals are each scored."""
        scores: dict[Change, float] = {}
        for proposals in sorted(contigs, reverse=True):
            promise = proposals[0].promise
            close = [
                change
                for own, change in proposals[:_MAX_RIVALS]
                if own >= max(_CLOSE_PROMISE * promise, MIN_NATS)
                and change.edits[0].size >= STRUCTURAL_SIZE
                and self.drafts[change.edits[0].copy].allows(change.edits[0])
                and not self.refusals.covers(change, self.drafts)
            ]
            if len(close) < 2 or len(scores.keys() | close) > _MAX_CONTESTED:
                yield from proposals
                continue
            for change in close:
                if change not in scores:
                    scores[change] = self.scorer.fit(_sequences(self._edited([change]))).score
            yield Proposal(promise, min(close, key=scores.__getitem__))

    def _swaps(self) -> list[Change]:
        swaps = phasing.swaps(self.drafts, phasing.phase_blocks(self.drafts, self.counts))
        return [swap for swap in swaps if not self.refusals.covers(swap, self.drafts)]

    def _try(self, changes: list[Change]) -> bool:
        """Drops changes until each that is left pays its penalty, and all pay them together."""
        while changes:
            drafts = self._edited(changes)
            fit = self.scorer.fit(_sequences(drafts))
            earned = credits(changes, self.fit, fit)
            penalties = [self._penalty(change) for change in changes]
            surpluses = [
                credit.gain - penalty if joined else 0
                for credit, penalty, joined in zip(
                    earned, penalties, is_joined(changes, fit), strict=True
                )
            ]
            if min(surpluses) > 0 and self.fit.score - fit.score > sum(penalties):
                self._keep(changes, earned, drafts, fit)
                return True
            bar = 0 if min(surpluses) <= 0 else sorted(surpluses)[(len(changes) - 1) // 2]
            for change, surplus in zip(changes, surpluses, strict=True):
                if surplus <= bar:
                    self.refusals.add(change, self.drafts)
            changes = [c for c, surplus in zip(changes, surpluses, strict=True) if surplus > bar]
        return False

    def _penalty(self, change: Change) -> float:
        is_structural = any(abs(edit.growth) >= STRUCTURAL_SIZE for edit in change.edits)
        return self.settings.penalty * (_STRUCTURAL_PENALTIES if is_structural else 1)

    def _edited(self, changes: Sequence[Change]) -> list[Draft]:
        return [
            draft.edited([(edit, len(self.kept) + n) for edit, n in edits_on(copy, changes)])
            for copy, draft in enumerate(self.drafts)
        ]

    def _keep(
        self, changes: Sequence[Change], earned: Sequence[Credit], drafts: list[Draft], fit: Fit
    ) -> None:
        self.round_gains.append(self.fit.score - fit.score)
        number = len(self.round_gains)
        log.info("round %d: %d changes gain %.0f", number, len(changes), self.round_gains[-1])
        self.kept += [Kept(*pair, number) for pair in zip(changes, earned, strict=True)]
        self.drafts, self.fit = drafts, fit
        self.counts.follow(_sequences(drafts))


def _sequences(drafts: Sequence[Draft]) -> list[Codes]:
    return [draft.codes for draft in drafts]
