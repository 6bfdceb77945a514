"""Tell homologous arms from arms that merely share their flanks.

A classifier learns from the arms of perfect bubbles, against pairs that are not homologous.
With too few bubbles to learn from, a plain rule on the same features takes its place.
"""

import re
import warnings
from collections.abc import Sequence
from os.path import commonprefix
from typing import Any, NamedTuple

import edlib
import numpy as np

from genarch.scaffold.bubbles import PerfectBubble
from genarch.scaffold.chains import Chain, Walk
from genarch.scaffold.depth import MAX_HETEROTIG_DEPTH
from genarch.scaffold.evidence import Evidence
from genarch.scaffold.layout import spell_walk
from genarch.sequence.arrays import Flags
from genarch.sequence.dna import reverse_complement

MIN_TRAINING_BUBBLES = 50
MAX_TRAINING_BUBBLES = 1000
COMPARED_BASES = 5000  # from each end of a longer arm
MIN_LOCAL_SCORE = 20
MISMATCH_PENALTY = 2
RULE_MIN_IDENTITY = 0.8
RULE_MIN_ALIGNED = 0.5
MAX_DEPTH_FEATURE = 3.0
FLANK = 30


class Arm(NamedTuple):
    sequence: str
    depth: float  # over the diploid depth


Pair = tuple[Arm, Arm]


class Features(NamedTuple):
    length_ratio: float
    depth_ratio: float
    lower_depth: float
    higher_depth: float
    identity: float
    aligned_share: float


def features(one: Arm, other: Arm) -> Features:
    shorter, longer = sorted((one.sequence, other.sequence), key=len)
    lower, higher = sorted(min(arm.depth, MAX_DEPTH_FEATURE) for arm in (one, other))
    return Features(
        len(shorter) / max(len(longer), 1),
        lower / higher if higher else 0.0,
        lower,
        higher,
        *similarity(shorter, longer),
    )


def similarity(shorter: str, longer: str) -> tuple[float, float]:
    """The identity of local alignments on either strand, and their share of `shorter`."""
    if len(shorter) > 2 * COMPARED_BASES:
        shorter, longer = (s[:COMPARED_BASES] + s[-COMPARED_BASES:] for s in (shorter, longer))
    # Matching ends come off first: edit distance would scatter them across a long insertion.
    head = len(commonprefix([shorter, longer]))  # noqa: RUF071 (not paths)
    tail = len(commonprefix([shorter[head:][::-1], longer[head:][::-1]]))  # noqa: RUF071
    query, target = (s[head : len(s) - tail] for s in (shorter, longer))
    forward = [(head, "="), *_edits(query, target), (tail, "=")]
    inverted = _edits(reverse_complement(query), target)
    matches, columns = map(sum, zip(*map(_local_alignments, (forward, inverted)), strict=True))
    return (matches / columns, min(columns / len(shorter), 1.0)) if columns else (0.0, 0.0)


def _edits(query: str, target: str) -> list[tuple[int, str]]:
    cigar = edlib.align(query, target, mode="HW", task="path")["cigar"] if query else ""
    return [(int(size), kind) for size, kind in re.findall(r"(\d+)(\D)", cigar)]


def _local_alignments(operations: Sequence[tuple[int, str]]) -> tuple[int, int]:
    """Matches and columns in the stretches whose score peaks at MIN_LOCAL_SCORE or more."""
    peaks = [(0, 0, 0)]
    score = matches = columns = 0
    for size, kind in operations:
        score += size if kind == "=" else -MISMATCH_PENALTY * size
        matches += size * (kind == "=")
        columns += size
        peaks[-1] = max(peaks[-1], (score, matches, columns))
        if score <= 0:
            score = matches = columns = 0
            peaks.append((0, 0, 0))
    kept = [peak for peak in peaks if peak[0] >= MIN_LOCAL_SCORE]
    return sum(peak[1] for peak in kept), sum(peak[2] for peak in kept)


def plain_rule(pair: Features) -> bool:
    return (
        pair.lower_depth + pair.higher_depth < 2 * MAX_HETEROTIG_DEPTH
        and pair.depth_ratio > 1 / 3
        and pair.identity >= RULE_MIN_IDENTITY
        and pair.aligned_share >= RULE_MIN_ALIGNED
    )


class HomologClassifier:
    """`name` says what decides: the classifier asked for, or "rule"."""

    def __init__(
        self, name: str, homologs: Sequence[Pair], others: Sequence[Pair], seed: int
    ) -> None:
        can_train = min(len(homologs), len(others)) >= MIN_TRAINING_BUBBLES
        self.name = name if can_train else "rule"
        if self.name == "rule":
            return
        from sklearn.exceptions import ConvergenceWarning

        self._model = _make_model(name, seed)
        examples = np.array([features(*pair) for pair in (*homologs, *others)])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            self._model.fit(examples, np.arange(len(examples)) < len(homologs))

    def are_homologous(self, pairs: Sequence[Pair]) -> Flags:
        rows = [features(*pair) for pair in pairs]
        if self.name == "rule" or not rows:
            return np.array([plain_rule(row) for row in rows], np.bool_)
        return np.asarray(self._model.predict(np.array(rows)), np.bool_)


def _make_model(name: str, seed: int) -> Any:
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.linear_model import LogisticRegression
    from sklearn.neural_network import MLPClassifier
    from sklearn.svm import SVC

    # Every feature lies near the range 0 to 1, so none needs scaling.
    return {
        "mlp": MLPClassifier((8,), solver="lbfgs", alpha=0.1, max_iter=300, random_state=seed),
        "svm": SVC(C=10, random_state=seed),
        "forest": RandomForestClassifier(50, min_samples_leaf=3, random_state=seed),
        "logistic": LogisticRegression(C=10),
    }[name]


def arms_of(chain: Chain, index: int, evidence: Evidence) -> Pair:
    """The arms of the bubble `chain[index]`, with a little of each flank that it has."""
    graph, before = evidence.graph, chain[index - 1][0][-1]
    after = chain[index + 1][0][:1] if index + 1 < len(chain) else ()
    skipped, surplus = max(graph.lengths[before >> 1] - FLANK, 0), 0
    if after:
        overlap = -min(graph.join((before, *arm)[-1], after[0]).gap for arm in chain[index])
        surplus = max(graph.lengths[after[0] >> 1] - max(overlap, FLANK), 0)
    one, other = (spell_walk((before, *arm, *after), graph) for arm in chain[index])
    one, other = one[skipped : len(one) - surplus], other[skipped : len(other) - surplus]

    first, second = (_own_depth(arm, evidence) for arm in chain[index])
    # An arm made only of repeats has whatever depth the other arm leaves.
    if first is None:
        first = np.inf if second is None else max(1 - second, 0)
    if second is None:
        second = max(1 - first, 0)
    if not after and 0 < first + second < 1:  # reads thin out towards a dead end
        first, second = first / (first + second), second / (first + second)
    return Arm(one, first), Arm(other, second)


def _own_depth(arm: Walk, evidence: Evidence) -> float | None:
    """The depth of the arm's heterotigs if it has any: its other contigs may be shared."""
    unique = [node >> 1 for node in arm if not evidence.is_repeat[node >> 1]]
    contigs = [c for c in unique if evidence.depths[c] < MAX_HETEROTIG_DEPTH] or unique
    if not contigs:
        return None
    lengths = evidence.graph.contigs.lengths
    return float(np.average(evidence.depths[contigs], weights=lengths[contigs]))


def training_pairs(
    bubbles: Sequence[PerfectBubble], evidence: Evidence, seed: int
) -> tuple[list[Pair], list[Pair]]:
    """Arms of perfect bubbles, and as many pairs that are not homologous.

    Half of the latter are arms of different bubbles, which have the right depths. The others
    are the true arms with depths drawn from all contigs, as two copies of a repeat would be.
    """
    rng = np.random.default_rng(seed)
    homologs = []
    for chosen in rng.permutation(len(bubbles))[:MAX_TRAINING_BUBBLES]:
        before, arms, after = bubbles[chosen]
        homologs.append(arms_of([((before,),), (arms[:1], arms[1:]), ((after,),)], 1, evidence))
    half = len(homologs) // 2
    strangers = [(homologs[i][0], homologs[i + 1][1]) for i in range(half)]
    depths = evidence.depths[evidence.depths > MAX_HETEROTIG_DEPTH]
    paralogs = []
    for one, other in homologs[half:] if len(depths) else []:
        first, second = rng.choice(depths), rng.choice(depths) * rng.integers(2)
        paralogs.append((Arm(one.sequence, first), Arm(other.sequence, second)))
    return homologs, strangers + paralogs
