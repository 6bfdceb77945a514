"""People whose own haplotypes are hidden from the panel, and people whose are in it."""

import math
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import permutations
from pathlib import Path
from statistics import median

import edlib
import numpy as np

from benchmarks.measure import DATA, print_table
from benchmarks.reconstruct.runs import Bench, Run, cpu_ratios
from genarch.formats.tables import read_table
from genarch.sequence.arrays import distinct
from genarch.sequence.dna import encode, reverse_complement
from genarch.sequence.kmers import canonical_kmers

K = 31
PEOPLE = {"KIR": 11, "C4": 20}
KNOWN_PAIRS = {"KIR": 8, "C4": 20}
_PERFECT_QV = 60


def hidden(scratch: Path) -> None:
    totals = []
    for locus, count in PEOPLE.items():
        bench = Bench(locus, scratch)
        pairs, genes = _PanelPairs(bench), _true_genes() if locus == "KIR" else {}
        rows, runs = [], []
        for seed, (person, own) in enumerate(_people(bench)[:count], 101):
            runs.append(bench.simulated([bench.records[h].sequence for h in own], seed, own))
            rows.append([person, *_figures(bench, pairs, own, runs[-1])])
            if genes:
                truth = sum((genes[bench.panel.names[h]] for h in own), Counter[str]())
                found = Counter({gene: n for gene, (n, _) in runs[-1].summary["copies"].items()})
                rows[-1].append("right" if found == truth else "wrong")
            print(*rows[-1], cpu_ratios(runs[-1:]), file=sys.stderr)
        medians = [round(median(row[column] for row in rows), 1) for column in range(1, 7)]
        worse = sum(row[3] > row[2] for row in rows)
        totals.append([locus, count, *medians, worse, cpu_ratios(runs)])
        if genes:
            print_table("KIR, own haplotypes hidden", ["person", *_FIGURES, "gene copies"], rows)
    columns = ["locus", "people", *_FIGURES, "worse than called", "CPU ratio (most)"]
    print_table("Own haplotypes hidden: medians", columns, totals)


_FIGURES = ["best pair", "called", "reconstructed", "best pair QV", "called QV", "QV"]


def _figures(bench: Bench, pairs: "_PanelPairs", own: Sequence[int], run: Run) -> list[float]:
    truth = [bench.shared(haplotype) for haplotype in own]
    answers = [[bench.shared(h) for h in pair] for pair in (pairs.best(own), run.called)]
    answers.append(run.refined)
    wrong = [len(np.setxor1d(_kmers(truth), _kmers(answer), True)) for answer in answers]
    return [*wrong, *(_qv(truth, answer) for answer in answers)]


def known(scratch: Path) -> None:
    rows = []
    for locus, count in KNOWN_PAIRS.items():
        bench, random = Bench(locus, scratch), np.random.default_rng(6)
        runs = []
        for seed, pair in enumerate(random.integers(len(bench.panel), size=(count, 2)), 201):
            runs.append(bench.simulated([bench.records[h].sequence for h in pair], seed))
            print(pair, runs[-1].called, runs[-1].summary["status"], file=sys.stderr)
        unchanged = sum(run.summary["status"] == "unchanged" for run in runs)
        flagged = sum(bool(run.summary["warnings"]) for run in runs)
        rows.append([locus, count, unchanged, flagged, cpu_ratios(runs)])
    columns = ["locus", "random pairs", "unchanged", "with a warning", "CPU ratio (most)"]
    print_table("The truth is in the panel", columns, rows)


class _PanelPairs:
    def __init__(self, bench: Bench) -> None:
        own = [_kmers([bench.shared(haplotype)]) for haplotype in range(len(bench.panel))]
        every = np.unique(np.concatenate(own))
        self._holds = np.zeros((len(own), len(every)), dtype=np.float32)
        for row, kmers in zip(self._holds, own, strict=True):
            row[np.searchsorted(every, kmers)] = 1

    def best(self, hidden: Sequence[int]) -> list[int]:
        """The visible pair with the fewest wrong or missing k-mers."""
        visible = np.setdiff1d(np.arange(len(self._holds)), hidden)
        holds = self._holds[visible]
        costs = holds * (1 - 2 * self._holds[list(hidden)].max(axis=0))
        wrong = costs.sum(axis=1)[:, None] + costs.sum(axis=1) - costs @ holds.T
        return visible[list(np.unravel_index(np.argmin(wrong), wrong.shape))].tolist()


def _people(bench: Bench) -> list[tuple[str, list[int]]]:
    people = defaultdict(list)
    for haplotype, name in enumerate(bench.panel.names):
        people[name.split("#" if "#" in name else "_")[0]].append(haplotype)
    return [(person, own) for person, own in people.items() if len(own) == 2]


def _true_genes() -> dict[str, Counter[str]]:
    rows = read_table(DATA / "kir" / "haplotypes.tsv", ["haplotype", "gene_order"])
    return {r["haplotype"]: Counter(f"KIR{g}" for g in r["gene_order"].split("~")) for r in rows}


def _kmers(sequences: Sequence[str]) -> np.ndarray:
    return distinct(canonical_kmers(encode("N".join(sequences)), K))


def _qv(truth: Sequence[str], answer: Sequence[str]) -> float:
    """Of the better way to pair the answer's haplotypes with the true ones."""
    answer = [_facing(truth[0], each) for each in answer]
    pairings = [list(zip(truth, order, strict=True)) for order in permutations(answer)]
    least = sum(map(len, [*truth, *answer]))
    for pairing in sorted(pairings, key=lambda p: sum(abs(len(a) - len(b)) for a, b in p)):
        distances = [
            edlib.align(a, b)["editDistance"] for a, b in pairing if _may_beat(pairing, least)
        ]
        least = min(least, sum(distances)) if distances else least
    return round(-10 * math.log10(least / sum(map(len, truth))), 1) if least else _PERFECT_QV


def _may_beat(pairing: Sequence[tuple[str, str]], distance: int) -> bool:
    return sum(abs(len(a) - len(b)) for a, b in pairing) < distance


def _facing(truth: str, sequence: str) -> str:
    probes = [sequence[start : start + K] for start in range(0, len(sequence) - K, 2000)]
    is_forward = sum((p in truth) - (reverse_complement(p) in truth) for p in probes) >= 0
    return sequence if is_forward else reverse_complement(sequence)
