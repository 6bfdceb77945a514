"""The paper's equations over whole matrices, with no vectors, checkpoints or shortcuts."""

from itertools import product

import numpy as np

from genarch.age.alignment import Mode
from genarch.sequence.dna import reverse_complement

NEVER = -(10**9)


def random_dna(rng, length, letters="ACGT"):
    return "".join(rng.choices(letters, k=length))


def mutated(rng, sequence, rate, letters="ACGT"):
    """With a substitution, an insertion or a deletion at `rate` of the letters."""

    def changed(letter):
        return rng.choice([rng.choice(letters), letter + random_dna(rng, 2, letters), ""])

    return "".join(changed(letter) if rng.random() < rate else letter for letter in sequence)


def gotoh(reference, contig, scoring, floor):
    """The best score of an alignment that ends at each cell, and starts at any from its floor."""
    pairs = scoring.table[np.ix_(scoring.encode(reference), scoring.encode(contig))].tolist()
    score = np.broadcast_to(floor, (len(reference) + 1, len(contig) + 1)).tolist()
    deletion = [NEVER] * (len(contig) + 1)
    for i, row in enumerate(score):
        insertion = NEVER
        for j in range(len(row)):
            if i:
                deletion[j] = max(
                    score[i - 1][j] + scoring.gap_open, deletion[j] + scoring.gap_extend
                )
            if j:
                insertion = max(row[j - 1] + scoring.gap_open, insertion + scoring.gap_extend)
            paired = score[i - 1][j - 1] + pairs[i - 1][j - 1] if i and j else NEVER
            row[j] = max(row[j], paired, deletion[j], insertion)
    return np.array(score)


def leading_maxima(scores):
    return np.maximum.accumulate(np.maximum.accumulate(scores, 0), 1)


def flank_scores(reference, contig, scoring, mode):
    """The paper's SL and SR."""
    first = reverse_complement(reference) if mode is Mode.INVERSION_RIGHT else reference
    second = reverse_complement(reference) if mode is Mode.INVERSION_LEFT else reference
    return gotoh(first, contig, scoring, 0), gotoh(second[::-1], contig[::-1], scoring, 0)[
        ::-1, ::-1
    ]


def one_excision(reference, contig, scoring, mode):
    """Equation 2 for an indel, and equation 7 for the rest."""
    left, right = flank_scores(reference, contig, scoring, mode)
    left, right = leading_maxima(left), leading_maxima(right[::-1, ::-1])[::-1, ::-1]
    return (left + right).max() if mode is Mode.INDEL else (left[-1] + right[0]).max()


def many_excisions(reference, contig, scoring, excisions):
    """Equation 5: the best first flank before a cell, and one excision fewer after it."""
    left = leading_maxima(gotoh(reference, contig, scoring, 0))
    if excisions == 1:
        return one_excision(reference, contig, scoring, Mode.INDEL)
    return max(
        left[i, j] + many_excisions(reference[i:], contig[j:], scoring, excisions - 1)
        for i, j in np.ndindex(left.shape)
    )


def layered(reference, contig, scoring, excisions):
    """Recurrence 8."""
    best = 0
    for _ in range(excisions + 1):
        best = leading_maxima(gotoh(reference, contig, scoring, best))
    return best[-1, -1]


def whole_contig(reference, contig, scoring, excisions, excises_contig):
    """Recurrence 9, with the reference's ends free."""
    best = np.array([0] + [NEVER] * len(contig))
    for _ in range(excisions + 1):
        scores = gotoh(reference, contig, scoring, best)
        best = leading_maxima(scores) if excises_contig else np.maximum.accumulate(scores, 0)
    return scores[:, -1].max()


def disjoint(reference, contig, scoring, mode):
    """Equation 7 for every way to give each flank its own side of the reference."""
    scores = []
    for cut, step in product(range(len(reference) + 1), (1, -1)):
        first, second = (reference[:cut], reference[cut:])[::step]
        left = flank_scores(first, contig, scoring, mode)[0].max(0)
        right = flank_scores(second, contig, scoring, mode)[1].max(0)
        scores.append((np.maximum.accumulate(left) + right).max())
    return max(scores)
