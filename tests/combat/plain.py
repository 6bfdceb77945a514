"""Slow, obvious versions of COMBAT's steps, and small genomes to try them on."""

import itertools
from collections import defaultdict

import numpy as np
from Bio.Seq import Seq

from genarch.combat.matches import make_matches
from genarch.combat.search import compare
from genarch.combat.settings import Settings
from genarch.combat.translation import translate
from genarch.sequence.dna import decode, reverse_complement


def search(target, query, **options):
    """Compares two lists of encoded records."""
    settings = Settings(**options)
    genomes = (translate(dict(enumerate(g)), grid=settings.grid) for g in (target, query))
    return compare(*genomes, settings)


def mers(bases, origin, settings):
    """{mer: sorted sites} for one record that starts at base `origin`."""
    k, found = settings.k, defaultdict(set)
    for strand, dna in enumerate((decode(bases), reverse_complement(decode(bases)))):
        for frame in range(3):
            peptide = str(Seq(dna[frame:][: (len(dna) - frame) // 3 * 3]).translate())
            for i in range(len(peptide)):
                base = len(dna) - (frame + 3 * i) - 3 if strand else frame + 3 * i
                for gap in range(settings.mers_per_site):
                    span = peptide[i : i + settings.letters + gap]
                    if len(span) == settings.letters + gap and "*" not in span:
                        found[span[:k] + span[k + gap :]].add(2 * (origin + base) + strand)
    return {mer: sorted(sites) for mer, sites in found.items()}


def table(*rows):
    """Matches from rows of target start, target end, query start, query end and more fields."""
    names = [
        "target_start",
        "target_end",
        "query_start",
        "query_end",
        "opposite",
        "score",
        "query_record",
    ]
    columns = np.array(rows, dtype=np.int64).T
    return make_matches(**dict(zip(names, columns, strict=False)))


def spans(matches):
    return matches[["target_start", "target_end", "query_start", "query_end"]].tolist()


def is_one_to_one(matches):
    for side in ("target", "query"):
        regions = sorted(matches[[f"{side}_record", f"{side}_start", f"{side}_end"]].tolist())
        if any(a[0] == b[0] and a[2] > b[1] for a, b in itertools.pairwise(regions)):
            return False
    return True
