import pytest

from genarch.sequence.dna import reverse_complement
from tests.panel.paralogs.drawn import (
    GENE,
    LEFT,
    PANEL,
    PARALOG,
    REGION,
    RIGHT,
    SPACER,
    dna,
    findings,
    in_kb,
    mutated,
)

COPIES_OF_THE_LOCUS = {
    "the panel": PANEL,
    "the other strand": [reverse_complement(REGION)],
    "pieces": [REGION[:15_000], reverse_complement(REGION[15_000:16_000]), REGION[16_000:]],
    "a gap": [REGION[:14_000] + "N" * 3000 + REGION[17_000:]],
    "a new lineage in its flanks": [mutated(REGION, 0.06)],
    "an insertion": [REGION[:16_000] + dna("insertion", 6000) + REGION[16_000:]],
    "an inversion": [LEFT + GENE[:5000] + reverse_complement(GENE[5000:]) + RIGHT],
    "a deletion of most of it": [LEFT + GENE[:1500] + SPACER],
    "exons": [GENE[:400] + GENE[3000:3400] + GENE[7000:7400]],
    "lower case": [REGION.lower()],
}


@pytest.mark.parametrize("kind", COPIES_OF_THE_LOCUS)
def test_a_copy_of_the_locus_is_no_paralog(kind):
    decoys = {f"decoy{n}": each for n, each in enumerate(COPIES_OF_THE_LOCUS[kind])}
    found = findings({"chr": REGION + SPACER + PARALOG}, decoys)
    assert {each.contig for each in found if each.role == "locus"} == {"chr", *decoys}
    assert [(each.contig, each.role) for each in found if each.role != "locus"] == [
        ("chr", "paralog")
    ]


@pytest.mark.parametrize("between", ["", SPACER])
def test_a_second_copy_on_the_contig_is_a_paralog_however_alike(between):
    found = findings({"chr": LEFT + mutated(GENE, 0.001, seed=9) + between + GENE + RIGHT})
    kb = len(between) // 1000
    assert in_kb(found, "locus") == [("chr", 20 + kb, 28 + kb)]
    [paralog] = [each for each in found if each.role == "paralog"]
    assert paralog.end == pytest.approx(21_000 if between else 20_000, abs=50)
    assert paralog.end <= 20_000 + len(between)


def test_flanks_outweigh_likeness():
    haplotype = mutated(REGION, 0.05) + SPACER + PARALOG + dna("beyond")
    found = findings({"chr": LEFT[-1500:] + GENE + RIGHT[:1500]}, {"alt": haplotype})
    assert in_kb(found, "locus")[1:] == [("alt", 12, 20)]
    assert in_kb(found, "paralog") == [("alt", 56, 66)]


def test_a_near_twin_alone_on_a_contig_is_known_by_the_reference():
    twin = mutated(GENE, 0.004)
    assert [each.role for each in findings(None, {"twin": twin})] == ["locus"]
    found = findings({"chr": REGION + twin}, {"twin": twin})
    assert [each.role for each in found] == ["locus", "paralog", "redundant"]


def test_the_panels_diversity_and_the_files_company_judge_a_bare_allele():
    diverse, allele = [GENE, mutated(GENE, 0.05)], {"allele": PARALOG}
    assert findings(None, allele, panel=diverse)[0].role == "paralog"
    assert findings(None, allele | {"known": GENE}, panel=diverse)[0].role == "locus"
    assert findings(None, allele | {"known": GENE})[0].role == "paralog"


def test_the_reference_may_have_a_lineage_that_the_panel_lacks():
    found = findings({"chr": mutated(REGION, 0.04) + SPACER + mutated(GENE, 0.06)})
    assert (in_kb(found, "locus"), in_kb(found, "paralog")) == (
        [("chr", 12, 20)],
        [("chr", 56, 65)],
    )


@pytest.mark.parametrize("modules", [1, 2, 5])
def test_repeats_that_the_panel_spans_are_the_locus(modules):
    panel = [LEFT[-1000:] + GENE + mutated(GENE, 0.002) + RIGHT[:1000]]
    found = findings({"chr": LEFT + GENE * modules + RIGHT}, panel=panel)
    assert {each.role for each in found} == {"locus"}


def test_the_locus_reaches_as_far_as_the_longest_record():
    panel = [GENE, mutated(REGION[8000:24_000], 0.03)]
    found = findings({"chr": REGION}, panel=panel)
    assert {each.role for each in found} == {"locus"}
    assert (found[0].start, found[-1].end) == pytest.approx((8000, 24_000), abs=200)


def test_a_whole_paralog_does_not_stand_in_for_a_locus_that_its_contig_cuts_short():
    reference = {"a": mutated(GENE, 0.01) + SPACER + REGION[:15_000], "b": REGION[15_000:]}
    found = findings(reference)
    assert in_kb(found, "locus") == [("a", 45, 48), ("b", 0, 5)]
    assert in_kb(found, "paralog") == [("a", 0, 9)]
