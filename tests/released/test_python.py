"""Every Python name in the released docs, with the classes that a caller passes to them."""

from collections import Counter
from random import Random

import pytest
from Bio.Seq import reverse_complement

from genarch.age.aligner import align
from genarch.age.alignment import Mode
from genarch.age.events import EventType, Prediction
from genarch.age.resolve import Status, Thresholds, resolve
from genarch.age.scoring import Scoring, SubstitutionMatrix
from genarch.capo.tree import Tree, partition_distance
from genarch.combat.settings import threshold_bounds
from genarch.errors import InputError
from genarch.formats.newick import read_newick
from genarch.formats.reads import read_fastq
from genarch.sage.matching import min_cost_matching
from genarch.scaffold.scaffolder import Settings, scaffold_reads
from genarch.workflow.bundle import SNAKEFILE
from tests.released.inputs import dna, mutated, read_pairs, write_fastq

WINDOW = dna(1000, Random(3))
DELETED = WINDOW[100:300] + WINDOW[600:800]
DUPLICATED = WINDOW[400:600] + WINDOW[300:500]


def assert_fields(result, **expected):
    assert {name: getattr(result, name) for name in expected} == expected


def test_input_error(tmp_path):
    assert issubclass(InputError, ValueError)
    with pytest.raises(InputError, match=r"absent\.nwk"):
        read_newick(tmp_path / "absent.nwk")


def test_min_cost_matching():
    edges = [(0, 0, 0), (0, 1, 1), (1, 0, 0), (1, 1, 3)]
    reads, segments = [[100, 0]] * 2, [[1, 0, 1]] * 2
    matching = min_cost_matching(edges=edges, left_costs=reads, right_costs=segments)
    assert_fields(matching, cost=1, edges=[1, 2])
    assert min_cost_matching(edges, reads, segments) == matching
    with pytest.raises(InputError, match="convex"):
        min_cost_matching(edges, reads, [[0, 5, 6]] * 2)


def test_align():
    left, right = "ACGGTCATGCATTAGC", "TTGACCGTAGGCTAAC"
    reference = left + "G" * 1000 + right
    found = align(reference, left + right)
    assert_fields(found, reference=reference, contig=left + right, contig_reversed=False)
    assert_fields(found, score=32, mode="indel")
    assert_fields(found.scoring, match=1, mismatch=-3, gap_open=-7, gap_extend=-1, matrix=None)
    [junction] = found.junctions
    assert_fields(junction, exit=16, entry=1016, excised=(16, 1016), contig_start=16, contig_end=16)
    _, flank = found.flanks
    assert_fields(flank, reference_start=1016, reference_end=1032, contig_start=16, contig_end=32)
    assert_fields(flank, entry=1016, exit=1032, length=16, steps=bytes(16), inverted=False)
    assert flank.rows(found.reference, found.contig) == (right, right)
    tally = found.tally(flank)
    assert_fields(tally, score=16, columns=16, identical=16, mismatches=0, gap_columns=0, gaps=0)


def test_align_with_every_argument():
    found = align(
        reference=WINDOW,
        contig=reverse_complement(DELETED),
        mode=Mode.INDEL,
        scoring=Scoring(match=2, mismatch=-4, gap_open=-9, gap_extend=-3, matrix=None),
        excisions=1,
        both_strands=True,
        disjoint=False,
    )
    assert_fields(found, score=800, contig=DELETED, contig_reversed=True)
    assert align(WINDOW, DELETED, excisions=0).junctions == []
    assert align(WINDOW, DUPLICATED, Mode.TANDEM_DUPLICATION, disjoint=True).score == 300
    matrix = SubstitutionMatrix(letters="EF", scores=((5, -9), (-9, 2)))
    assert align("EEF", "EEF", Mode.INDEL, Scoring(1, -3, -7, -1, matrix)).score == 12


@pytest.mark.parametrize(
    ("mode", "contig"),
    [
        (Mode.SPLICE, DELETED),
        (Mode.TANDEM_DUPLICATION, DUPLICATED),
        (Mode.INVERSION, WINDOW[100:300] + reverse_complement(WINDOW[400:600])),
        (Mode.INVERSION_LEFT, WINDOW[100:300] + reverse_complement(WINDOW[400:600])),
        (Mode.INVERSION_RIGHT, reverse_complement(WINDOW[300:500]) + WINDOW[600:800]),
    ],
    ids=lambda value: value[:6],
)
def test_align_in_each_mode(mode, contig):
    found = align(WINDOW, contig, mode)
    start, end = found.junctions[0].excised
    assert (found.score, end - start) == (400, pytest.approx(300, abs=4))


def test_resolve():
    found = resolve(DELETED, WINDOW)
    assert_fields(found, status=Status.RESOLVED, error_rate=0, is_noisy=False)
    assert found.gain == pytest.approx(200, abs=10)
    assert_fields(found.alignment, score=400, contig_reversed=False)
    assert_fields(found.event, type=EventType.DELETION, start=300, end=600, length=-300, size=300)
    assert_fields(found.event, inserted="", homology="", inserted_at_end=False)
    assert found.event.apply(WINDOW) == WINDOW[:300] + WINDOW[600:]
    assert {"resolved", "unaligned", "no_gain", "short_flank", "too_small"} <= set(Status)
    assert {"DEL", "INS", "DUP", "INV", "CPX"} <= set(EventType)


def test_resolve_with_every_argument():
    assert_fields(Thresholds(), min_size=30, min_flank=30, min_gain=8)
    strict = Thresholds(min_size=301, min_flank=40, min_gain=10)
    assert_fields(resolve(DELETED, WINDOW, strict), status=Status.TOO_SMALL, event=None)
    contig = WINDOW[100:400] + WINDOW[340:700]
    for kind in (EventType.INSERTION, EventType.DUPLICATION):
        prediction = Prediction(start=340, end=400 if kind == "DUP" else 340, type=kind)
        found = resolve(
            contig=contig, window=WINDOW, thresholds=Thresholds(), prediction=prediction
        )
        assert_fields(found.event, type=kind, length=60)


def test_threshold_bounds():
    bounds = threshold_bounds(bases=1e6, interval=1000, k=6, similarity=0.8)
    assert bounds == threshold_bounds(1e6, 1000, 6, 0.8) == pytest.approx((108, 200), abs=0.1)


def test_read_newick_and_partition_distance(tmp_path):
    (tmp_path / "a.nwk").write_text("((a:1,b:2)90:3,(c:4,d:5):6);")
    tree = read_newick(path=str(tmp_path / "a.nwk"))
    assert_fields(tree, names=tuple("abcd"), parents=(5, 5, 4, 4, 6, 6), root=6)
    assert_fields(tree, lengths=(1, 2, 4, 5, 6, 3), support={5: 0.9})
    other = Tree(names=tuple("acbd"), parents=tree.parents, lengths=tree.lengths, support={})
    assert (partition_distance(tree, tree), partition_distance(first=tree, second=other)) == (0, 2)


def test_read_fastq(tmp_path):
    (tmp_path / "1.fq").write_text("@r/1\nACGT\n+\nII5I\n")
    (tmp_path / "2.fq").write_text("@r/2\nTTG\n+\n+II\n")
    reads = read_fastq(fq1=tmp_path / "1.fq", fq2=tmp_path / "2.fq")
    assert (len(reads), reads.names.as_bytes(), list(reads.is_paired)) == (1, [b"r"], [True])
    assert list(reads.bases.data) == [0, 1, 2, 3, 3, 3, 2]
    assert (list(reads.bases.offsets), list(reads.bases.lengths)) == ([0, 4, 7], [4, 3])
    assert list(reads.qualities[1]) == [10, 40, 40]
    assert list(read_fastq(str(tmp_path / "1.fq")).is_paired) == [False]


@pytest.fixture(scope="module")
def diploid(tmp_path_factory):
    """Two haplotypes, and the bases of their reads."""
    random, folder = Random(1), tmp_path_factory.mktemp("diploid")
    first = dna(5000, random)
    haplotypes = first, mutated(first, 0.03, random)
    write_fastq(folder / "pe", [p for each in haplotypes for p in read_pairs(each, 30, random)])
    return haplotypes, read_fastq(folder / "pe_1.fq", folder / "pe_2.fq").bases


def test_scaffold_reads(diploid):
    truth, bases = diploid
    result = scaffold_reads([bases])
    scaffold = result.scaffolds[0]
    first, second = scaffold.haplotypes
    spelled = [s for h in (first, second) for s in (h.sequence, reverse_complement(h.sequence))]
    assert all(any(each[500:-500] in sequence for sequence in spelled) for each in truth)

    bubbles = [index for index, segment in enumerate(scaffold.chain) if len(segment) == 2]
    assert (scaffold.name, sorted(first.groups)) == ("scaffold1", bubbles)
    block = max(first.blocks, key=lambda block: block.bubbles)
    assert block.end - block.start > 4000 and block.group in first.groups.values()
    contigs, part = result.graph.contigs, first.parts[1]
    assert first.sequence[part.start : part.end] == contigs.oriented(part.node)[part.trimmed :]
    assert any(part.node in walk for walk in scaffold.chain[part.segment])

    assert len(contigs.names) == len(contigs.sequences) == len(result.depths)
    assert not result.is_repeat.any() and result.diploid_depth > 20
    classes = result.classes()
    assert classes[result.perfect_bubbles[0].arms[0] // 2] == "heterotig"
    assert len(result.unplaced()) == classes.count("unplaced")
    [insert] = result.inserts
    assert_fields(insert, mean=pytest.approx(300, abs=15), sd=pytest.approx(25, abs=10))
    assert insert.orientation == "fr"
    assert result.classifier in ("mlp", "rule")
    assert isinstance(result.verdicts, Counter) and isinstance(result.rejected_links, Counter)


def test_scaffold_reads_with_every_argument(diploid):
    defaults = Settings()
    assert_fields(defaults, mode="diploid", min_support=2, classifier="mlp")
    assert_fields(defaults, diploid_depth=None, seed=0)
    settings = Settings(mode="greedy", min_support=3, classifier="rule", diploid_depth=40, seed=7)
    assert settings == Settings("greedy", 3, "rule", 40, 7)
    result = scaffold_reads(libraries=[diploid[1]], settings=settings, k=31)
    assert_fields(result, diploid_depth=40, classifier=None, perfect_bubbles=[])
    assert {overlap.length for overlap in result.graph.contigs.overlaps} == {30}


MODULE = """
from genarch.workflow.bundle import SNAKEFILE

module genarch:
    snakefile: SNAKEFILE
    config: config["genarch"]

use rule * from genarch as genarch_*

onstart:
    genarch.onstart()

rule listing:
    input: rules.genarch_all.input
    output: "listing.txt"
    shell: "echo {input} > {output}"
"""


def test_the_snakefile_as_a_module(analysis):
    assert SNAKEFILE.endswith("Snakefile")
    (analysis.folder / "Snakefile").write_text(MODULE)
    analysis.configure({"genarch": {"phylogenies": {"new": {"inputs": ["in/panel.fa"]}}}})
    finished = analysis.python("snakemake", "listing", "--cores=2", "--configfile=config.yaml")
    assert finished.returncode == 0, finished.stdout
    listed = (analysis.folder / "listing.txt").read_text().split()
    assert {"results/report.html", "results/phylogenies/new/tree.nwk"} <= set(listed)
    assert len(analysis.table("phylogenies/new/leaves.tsv")) == 5
