"""Are the calls right, and do they say so when they can't be?"""

from collections import Counter
from functools import cache
from itertools import pairwise
from pathlib import Path

import edlib
import numpy as np

from benchmarks.genotype.people import (
    HG00096,
    KIR_PEOPLE,
    art_lane,
    c4,
    c4_people,
    call,
    is_right,
    kir,
    place,
    structures,
)
from benchmarks.measure import print_table, run_measured
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, write_fasta
from genarch.mapping.pairing import LONE_MATE_PENALTY, any_insert_up_to
from genarch.sage.doubts import call_doubts
from genarch.sage.paper import PaperModel
from genarch.sage.search import rank
from genarch.sage.settings import PaperSettings
from genarch.sequence.dna import decode
from genarch.stages.genotype.diagnosis import diagnose
from genarch.stages.genotype.template_alignments import read_template_alignments

MODELS = ("paper", "robust")


def paper_experiment(scratch: Path) -> None:
    locus, rows = kir(), []
    haploids = [(haplotype,) for haplotype in range(len(locus.panel))]
    for mapper, index, step in (("built-in", None, 1), ("Bowtie2", scratch / "index", 5)):
        for truths in (haploids[::step], KIR_PEOPLE[::step]):
            right = Counter[str]()
            for seed, truth in enumerate(truths):
                lane = art_lane(locus.panel, truth, 30, seed, scratch)
                placed = place(locus, [lane], bowtie2_in=index, ploidy=len(truth))
                for model in MODELS:
                    result = call(placed, model=model, runners_up=1)
                    right[model] += sorted(result.haplotypes) == list(truth)
            kind = "haploid, of 28" if len(truths[0]) == 1 else "people, of 406 pairs"
            rows.append([mapper, kind, *(f"{right[model]} of {len(truths)}" for model in MODELS)])
    print_table(
        "The paper's experiment", ["mapper", "read sets", *map("`{}`".format, MODELS)], rows
    )


def mapper_agreement(scratch: Path) -> None:
    """Against plain paired `bowtie2 -a` on whole haplotypes, and against our Bowtie2 route."""
    locus = kir()
    panel = locus.panel
    ours = place(locus, [HG00096])
    reads = ours.recruited.reads
    theirs = place(locus, [HG00096], bowtie2_in=scratch / "index")

    def best(placed, haplotypes):
        costs = np.full(len(reads), 999)
        for haplotype in haplotypes:
            places = placed.sample().places(haplotype, any_insert_up_to(1000), LONE_MATE_PENALTY)
            np.minimum.at(costs, places.fragments, places.costs)
        return costs

    haplotype = panel.names.index("G085_BA1")
    write_fasta(scratch / "one.fa", [Record("one", decode(panel.sequences[haplotype]))])
    write_fastq([reads], scratch / "1.fq", scratch / "2.fq")
    run_measured(["bowtie2-build", "one.fa", "one"], scratch)
    run_measured(
        ["bowtie2", "-a", "-X", "1000", "-x", "one", "-1", "1.fq", "-2", "2.fq", "-S", "one.sam"],
        scratch,
    )
    lengths = {"one": len(panel.sequences[haplotype])}
    plain, _ = read_template_alignments(
        scratch / "one.sam", scratch / "one.fa", lengths, LONE_MATE_PENALTY
    )
    plain_best = np.full(len(reads), 999)
    np.minimum.at(plain_best, plain["one"].fragments, plain["one"].costs)

    everywhere = range(len(panel))
    comparisons = {
        "the whole panel": (best(ours, everywhere), best(theirs, everywhere)),
        "one haplotype, by paired `bowtie2 -a -X 1000`": (
            best(ours, [haplotype]),
            plain_best,
        ),
    }
    rows = [
        [on, f"{(other < 999).sum():,}", f"{np.mean((own <= other)[other < 999]):.2%}"]
        for on, (own, other) in comparisons.items()
    ]
    print_table(
        "The two mappers on HG00096",
        ["on", "pairs that Bowtie2 places", "built-in as good or better"],
        rows,
    )
    for mapper, placed in (("built-in", ours), ("Bowtie2", theirs)):
        print(f"\n{mapper}: {structures(locus, call(placed).haplotypes)}")


def kir_hidden(scratch: Path) -> None:
    locus, rows = kir(), []
    for seed, truth in enumerate(KIR_PEOPLE):
        lane = art_lane(locus.panel, truth, 30, 100 + seed, scratch)
        result = call(place(locus, [lane], truth))
        carried = Counter(gene for haplotype in truth for gene, _, _ in locus.genes[haplotype])
        wrong = [gene.gene for gene in result.genes if gene.copies != carried[gene.gene]]
        rows.append(
            [
                locus.panel.names[truth[0]].partition("_")[0],
                structures(locus, truth),
                "same"
                if (found := structures(locus, result.haplotypes)) == structures(locus, truth)
                else found,
                f"wrong: {', '.join(wrong)}" if wrong else "exact",
                ", ".join(call_doubts(result)),
            ]
        )
    print_table(
        "KIR, own haplotypes hidden", ["person", "true", "called", "gene copies", "warnings"], rows
    )


def kir_random_pairs(scratch: Path) -> None:
    locus, random = kir(), np.random.default_rng(1)
    rows, outcomes = [], []
    for depth, count in ((30, 100), (10, 100), (2, 50), (0.5, 50), (0.2, 100)):
        right = warned = 0
        for _ in range(count):
            truth = tuple(random.integers(len(locus.panel), size=2).tolist())
            lane = art_lane(locus.panel, truth, depth, random.integers(10**6), scratch)
            placed = place(locus, [lane])
            result = call(placed, min_depth=0, runners_up=1)
            outcomes.append((result.quality, is_right(result, truth)))
            right += outcomes[-1][1]
            warned += bool(diagnose(result, placed))
        rows.append([f"{depth}x", f"{right} of {count}", warned])
    print_table("KIR, random pairs from the panel", ["depth", "right", "warned"], rows)
    qualities, are_right = np.array(outcomes).T
    rows = []
    for low, high in pairwise([0, 5, 10, 20, 40, 61]):
        within = (qualities >= low) & (qualities < high)
        promised = (10 ** (-qualities[within] / 10)).sum()
        rows.append(
            [f"{low}-{high - 1}", within.sum(), f"{promised:.1f}", (1 - are_right[within]).sum()]
        )
    print_table(
        "Quality of those calls", ["quality", "calls", "errors promised", "errors made"], rows
    )


def c4_hidden(scratch: Path) -> None:
    locus = c4(90)
    panel = locus.panel
    texts = [decode(panel.sequences[haplotype]) for haplotype in range(len(panel))]

    @cache
    def distance(true: int, other: int) -> int:
        return edlib.align(texts[true], texts[other])["editDistance"]

    def least(candidates, true) -> int:
        """Over tuples of haplotypes. A difference in length bounds the distance from below."""

        def floor(other):
            return sum(abs(len(texts[a]) - len(texts[b])) for a, b in zip(true, other, strict=True))

        best = np.inf
        for other in sorted(candidates, key=floor):
            if floor(other) < best:
                best = min(best, sum(map(distance, true, other)))
        return best

    qvs: dict[str, list[float]] = {}
    for seed, truth in enumerate(c4_people(panel)[:20]):
        placed = place(locus, [art_lane(panel, truth, 30, seed, scratch)], truth)
        paper = PaperModel(placed.sample(), PaperSettings())
        ranking = rank(paper, keep=1, budget=10**6)
        by_alignment = np.unravel_index(paper.alignment_only.argmin(), paper.alignment_only.shape)
        pairs = {
            "`robust`": call(placed, runners_up=1).haplotypes,
            "`paper`": [paper.classes[member][0] for member in ranking.genotype(ranking.best)],
            "alignment only": [paper.classes[member][0] for member in by_alignment],
        }
        edits = {
            "the best pair in the panel": sum(
                least([(h,) for h in placed.visible], [t]) for t in truth
            )
        }
        edits |= {name: least([pair, pair[::-1]], truth) for name, pair in pairs.items()}
        for name, count in edits.items():
            qvs.setdefault(name, []).append(
                -10 * np.log10(max(count, 1) / sum(len(texts[t]) for t in truth))
            )
    offered = np.array(qvs["the best pair in the panel"])
    rows = [
        [name, f"{np.median(own):.2f}", f"{np.mean(own):.2f}", np.count_nonzero(offered - own <= 1)]
        for name, own in qvs.items()
    ]
    print_table(
        "C4, own haplotypes hidden, 20 people",
        ["pair", "median QV", "mean QV", "people within 1 of the best"],
        rows,
    )
