"""From contigs and placed read pairs to two phased haplotypes.

1. Links from reads and pairs complete the scaffold graph, and repeats are set aside.
2. Perfect bubbles form the first chains, and train the homolog classifier.
3. Walks bridge the chains; the classifier judges the imperfect bubbles on the way.
4. What is left is linked greedily, by library rank, across gaps.
5. Pairs phase the bubbles, and each chain is spelled twice.
"""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from genarch.scaffold import depth
from genarch.scaffold.bridges import Bridger
from genarch.scaffold.bubbles import PerfectBubble, chain_bubbles, find_perfect_bubbles
from genarch.scaffold.chains import Chain, contigs_in, first_node, single, uses
from genarch.scaffold.contigs import Contigs, n50
from genarch.scaffold.evidence import Evidence, survey
from genarch.scaffold.graph import ScaffoldGraph
from genarch.scaffold.greedy import GreedyLinker
from genarch.scaffold.homologs import HomologClassifier, training_pairs
from genarch.scaffold.layout import Scaffold, spell_scaffold
from genarch.scaffold.libraries import Insert, Library
from genarch.scaffold.phasing import phase
from genarch.scaffold.placement import ContigIndex
from genarch.scaffold.settings import Settings
from genarch.scaffold.unitigs import assemble
from genarch.sequence.arrays import Flags, Floats
from genarch.sequence.reads import Ragged

MIN_SEED_LENGTH = 400


@dataclass(frozen=True)
class Scaffolding:
    scaffolds: list[Scaffold]  # longest first
    graph: ScaffoldGraph
    depths: Floats
    diploid_depth: float
    is_repeat: Flags
    inserts: list[Insert | None]
    perfect_bubbles: list[PerfectBubble]
    classifier: str | None
    verdicts: Counter[str]  # of the classifier, on imperfect bubbles
    rejected_links: Counter[str]

    def classes(self) -> list[str]:
        """Each contig's class. An unpaired one has one copy's depth, but stands on both sides."""
        chains = [scaffold.chain for scaffold in self.scaffolds]
        places, lengths = uses(chains, len(self.depths)), self.graph.contigs.lengths
        in_arm = uses([[s for s in chain if len(s) == 2] for chain in chains], len(places)) > 0
        cases = {
            "repeat": self.is_repeat | (places > 1),
            "unplaced": places == 0,
            "heterotig": in_arm,
            "unpaired": depth.sure_heterotigs(self.depths / self.diploid_depth, lengths),
        }
        return list(np.select(list(cases.values()), list(cases), "homotig").tolist())

    def unplaced(self) -> list[int]:
        """The contigs, repeats among them, that stand in no scaffold."""
        places = uses((scaffold.chain for scaffold in self.scaffolds), len(self.depths))
        return list(np.flatnonzero(places == 0).tolist())


def scaffold_reads(
    libraries: Sequence[Ragged], settings: Settings | None = None, k: int | None = None
) -> Scaffolding:
    """Assemble, place and scaffold in memory. Each library is the `bases` of some `Reads`."""
    contigs = assemble(libraries, k).contigs
    placed = [
        Library(ContigIndex(contigs, reads.lengths.max(initial=0)).place(reads), len(reads) // 2)
        for reads in libraries
    ]
    return scaffold(contigs, placed, settings or Settings())


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Python's cycle collector would scan the graph over and over, and find nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def scaffold(contigs: Contigs, libraries: Sequence[Library], settings: Settings) -> Scaffolding:
    evidence = survey(contigs, libraries, settings.min_support, settings.diploid_depth)
    graph, is_diploid = evidence.graph, settings.mode == "diploid"
    linker = GreedyLinker(evidence, libraries, is_cautious=is_diploid)
    is_one_sided = evidence.is_heterotig.copy()
    if is_diploid:
        bubbles = _sound_bubbles(evidence)
        examples = training_pairs(bubbles, evidence, settings.seed)
        judge = HomologClassifier(settings.classifier, *examples, settings.seed)
        bridger = Bridger(evidence, judge)
        chains = _diploid_chains(bubbles, bridger, linker)
        classifier, verdicts = judge.name, bridger.verdicts
        is_one_sided[list(bridger.collapsed)] = True
    else:
        bubbles, classifier, verdicts = [], None, Counter()
        chains = linker.link([single(2 * c) for c in np.flatnonzero(~evidence.is_repeat).tolist()])

    chains = [chain for chain in chains if _is_scaffold(chain, evidence)]
    chains.sort(key=evidence.length, reverse=True)
    phased = zip(*phase(chains, libraries, evidence.is_repeat, settings.min_support), strict=True)
    scaffolds = [
        spell_scaffold(f"scaffold{number}", chain, groups, graph, is_one_sided)
        for number, (chain, groups) in enumerate(phased, 1)
    ]
    return Scaffolding(
        scaffolds=scaffolds,
        graph=graph,
        depths=evidence.depths * evidence.diploid_depth,
        diploid_depth=evidence.diploid_depth,
        is_repeat=evidence.is_repeat,
        inserts=linker.inserts,
        perfect_bubbles=bubbles,
        classifier=classifier,
        verdicts=verdicts,
        rejected_links=linker.rejected,
    )


def _sound_bubbles(evidence: Evidence) -> list[PerfectBubble]:
    """Perfect bubbles whose arms share one locus's depth, and whose flanks have it too."""
    bubbles = []
    for bubble in find_perfect_bubbles(evidence.graph):
        arms = sum(evidence.depths[arm >> 1] for arm in bubble.arms)
        flank = max(evidence.depths[node >> 1] for node in (bubble.before, bubble.after))
        if arms < depth.MAX_HOMOTIG_DEPTH and flank > depth.MAX_HETEROTIG_DEPTH * min(arms, 1):
            bubbles.append(bubble)
    return bubbles


def _diploid_chains(
    bubbles: Sequence[PerfectBubble], bridger: Bridger, linker: GreedyLinker
) -> list[Chain]:
    """Chains of both haplotypes grow first. Heterotigs left over, as of a male X, come after."""
    evidence = bridger.evidence
    chains = [c for c in chain_bubbles(bubbles, len(evidence.depths)) if evidence.single_copy(c)]
    # A seed must be long enough to steer a walk, but the longest tenth always qualifies.
    lengths = list(map(evidence.length, chains))
    least = min(MIN_SEED_LENGTH, n50(lengths, genome_size=sum(lengths) / 5))
    seeds = [chain for chain, length in zip(chains, lengths, strict=True) if length >= least]
    diploid = [chain for chain in seeds if not _is_lone_heterotig(chain, evidence)]
    chains = bridger.close_ends(linker.link(bridger.extend(diploid)))
    lone = (chain for chain in seeds if _is_lone_heterotig(chain, evidence))
    haploid = [chain for chain in lone if first_node(chain) >> 1 not in bridger.taken]
    return chains + linker.link(bridger.extend(haploid))


def _is_lone_heterotig(chain: Chain, evidence: Evidence) -> bool:
    contig, *others = contigs_in([chain])
    return not others and evidence.depths[contig] < depth.MAX_HETEROTIG_DEPTH


def _is_scaffold(chain: Chain, evidence: Evidence) -> bool:
    """A contig by itself counts only if it is a long homotig."""
    is_long = len(chain) > 1 or evidence.length(chain) >= MIN_SEED_LENGTH
    return is_long and not _is_lone_heterotig(chain, evidence)
