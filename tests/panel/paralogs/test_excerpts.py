from genarch.panel.paralogs import excerpts
from genarch.panel.paralogs.excerpts import Sought, find_excerpts
from tests.panel.paralogs.drawn import GENE, PANEL, PARALOG, REGION, SPACER, dna, mutated


def test_loci_that_share_sequence_find_together_what_they_find_alone():
    loci = [Sought.of(panel) for panel in (PANEL, [PARALOG], [SPACER[:3000]], ["NNNN"])]
    contigs = {"a": REGION, "b": "ACGT", "c": SPACER + PARALOG}.items()
    together = find_excerpts(loci, iter(contigs))
    assert together == [find_excerpts([locus], contigs)[0] for locus in loci]
    assert ["".join(each.contig for each in own) for own in together] == ["ac", "ac", "c", ""]


def test_blocks_lose_nothing_at_their_edges(monkeypatch):
    whole = find_excerpts([Sought.of(PANEL)], [("chr", REGION)])
    monkeypatch.setattr(excerpts, "_BLOCK", 1000)
    assert find_excerpts([Sought.of(PANEL)], [("chr", REGION)]) == whole


def test_an_interspersed_repeat_is_passed_over():
    contig = "".join(GENE[:300] + dna(seed, 500) for seed in range(150))
    assert find_excerpts([Sought.of(PANEL)], [("chr", contig)]) == [[]]


def test_many_alleles_of_one_gene_leave_room_for_another(monkeypatch):
    monkeypatch.setattr(excerpts, "_ROOM_FOR_ALL", 30_000)
    alleles = [(f"allele{seed}", mutated(GENE, 0.001, seed)) for seed in range(50)]
    [found] = find_excerpts([Sought.of(PANEL)], [("paralog", PARALOG), *alleles])
    assert found[0].sequence == PARALOG
    assert len(found) == 51 and sum(len(each.sequence) for each in found) <= 60_000
