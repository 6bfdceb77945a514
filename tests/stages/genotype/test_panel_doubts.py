import numpy as np
import pysam
import pytest

from genarch.formats.sequences import read_sequences
from genarch.sage.settings import CallSettings
from genarch.sequence.dna import encode, reverse_complement
from genarch.stages.genotype.call_files import write_call
from genarch.stages.genotype.jobs import Calling
from tests.genotyping import called, diagnosed, reads_of
from tests.reconstruct.samples import diverged, random_bases

LOCUS = random_bases(12_000, 1)
WHOLE = {name: diverged(LOCUS, 0.005, seed) for seed, name in enumerate("ABCD")}
A, B, C, D = WHOLE.values()
GAPPED = A[:4000] + "N" * 100 + A[7000:]


def examined(truth, records, *genes):
    reads = reads_of(*map(encode, truth))
    return diagnosed(reads, {name: encode(bases) for name, bases in records.items()}, *genes)


def copies(call):
    return {gene.gene: gene.copies for gene in call.genes}


@pytest.mark.parametrize("record", [GAPPED, reverse_complement(GAPPED)], ids=["plus", "minus"])
def test_a_called_gap_is_named_and_stays_in_the_files(tmp_path, record):
    call, placed, doubts = examined([A, B], WHOLE | {"A": record})
    at = record.index("N")
    assert called(call) == ["A", "B"] and list(doubts) == ["panel_gap"]
    assert f"A has N at {at:,}-{at + 100:,}, where 3,000 bases of" in doubts["panel_gap"]
    write_call(tmp_path, call, placed, Calling(placed.subject, "builtin", CallSettings()))
    assert ("A", record, "") in read_sequences(tmp_path / "haplotypes.fa")
    with pysam.AlignmentFile(tmp_path / "assigned.bam") as bam:
        pairs = [(r.query_sequence[:20], record[r.reference_start :][:20]) for r in bam.fetch("A")]
    assert np.mean([read == there for read, there in pairs]) > 0.9


def test_a_gap_in_a_rival_changes_nothing_and_a_whole_twin_is_preferred():
    call, _, doubts = examined([A, B], {"gapped": GAPPED} | WHOLE)
    assert (called(call), doubts) == (["A", "B"], {})


def test_a_partial_record_is_called_with_a_warning_and_its_genes_are_counted(tmp_path):
    genes = [(name, 1000, 3000, "near") for name in WHOLE]
    genes += [(name, 8000, 11_000, "far") for name in "BCD"]
    call, _, doubts = examined([A, B], WHOLE | {"A": A[:7000]}, genes, tmp_path)
    assert called(call) == ["A", "B"] and copies(call) == {"near": 2, "far": 2}
    assert "A stops short at 7,000" in doubts["panel_gap"]


def test_outside_the_interval_only_a_gene_that_all_records_agree_on_is_counted(tmp_path):
    genes = [(name, 1000, 3000, "inside") for name in WHOLE]
    genes += [(name, 11_000, 11_400, "fixed") for name in "BCD"] + [("B", 11_500, 11_900, "varies")]
    call, _, doubts = examined([A, B], WHOLE | {"A": A[:10_800]}, genes, tmp_path)
    assert (copies(call), doubts) == ({"inside": 2, "fixed": 2, "varies": None}, {})


def test_a_usual_gene_that_a_short_record_cuts_off_is_warned_of(tmp_path):
    genes = [(name, 1000, 3000, "inside") for name in WHOLE]
    genes += [(name, 11_000, 11_400, "usual") for name in "BC"]
    call, _, doubts = examined([A, B], WHOLE | {"A": A[:10_800]}, genes, tmp_path)
    assert copies(call)["usual"] is None
    assert "without usual. It ends with A." in doubts["short_interval"]


def test_records_that_shorten_the_interval_are_named():
    records = WHOLE | {"E": diverged(A, 0.01, 5), "C": C[:4000], "D": D[:4000]}
    records |= {"F": diverged(A, 0.01, 6)[:4000], "G": diverged(B, 0.01, 7)}
    assert "It ends with C, D, F." in examined([A, B], records)[2]["short_interval"]


def spliced(bases, last_exon):
    return (
        "".join(bases[at : at + 200] for at in range(1000, 6000, 1000)) + bases[7000:][:last_exon]
    )


OTHER_GENE = diverged(LOCUS, 0.08, 9)
OTHER_ALLELES = {"X": OTHER_GENE, "Y": diverged(OTHER_GENE, 0.005, 10)}
ELSEWHERE = random_bases(9000, 11)


@pytest.mark.parametrize(
    ("records", "more", "evidence"),
    [
        ({name: spliced(s, 200) for name, s in WHOLE.items()}, [], "break off at 5 of"),
        ({name: spliced(s, 3000) for name, s in WHOLE.items()}, [], "break off at"),
        ({name: s[:330] + s[2000:2330] for name, s in WHOLE.items()}, [], "break off at 1 of"),
        ({name: s[5000:5270] for name, s in WHOLE.items()}, [], "has 270 bases"),
        (WHOLE | {"X": ELSEWHERE}, [ELSEWHERE] * 2, "such as X, share next to nothing"),
        (WHOLE | OTHER_ALLELES, [OTHER_GENE] * 2, "as unlike as two genes"),
    ],
    ids=["coding", "transcript", "two exons", "exon", "two loci", "two genes"],
)
def test_an_unsuitable_panel_is_blamed_and_not_the_reads(records, more, evidence):
    doubts = examined([A, B, *more], records)[2]
    assert evidence in doubts["unsuitable_panel"]
    assert not {"too_few_reads", "poor_fit"} & doubts.keys()


@pytest.mark.parametrize(
    ("truth", "records"),
    [
        ([A, OTHER_GENE], WHOLE | OTHER_ALLELES),
        ([A[:6000] + ELSEWHERE[:300] + A[6000:]] * 2, WHOLE),
    ],
    ids=["distant alleles", "new insertion"],
)
def test_a_suitable_panel_is_not_blamed(truth, records):
    assert "unsuitable_panel" not in examined(truth, records)[2]
