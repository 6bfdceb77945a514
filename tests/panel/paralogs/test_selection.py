import csv

import pytest

from genarch.formats.sequences import read_sequences
from genarch.panel.paralogs.selection import MOST_PARALOGS, find_paralogs
from genarch.sequence.dna import reverse_complement
from tests.panel.paralogs.drawn import (
    GENE,
    PANEL,
    PARALOG,
    REGION,
    SPACER,
    dna,
    findings,
    in_kb,
    mutated,
)


def test_a_paralog_is_one_padded_record_across_its_indels_and_diverged_parts():
    broken = (
        PARALOG[:2000] + dna("in", 3000) + PARALOG[2000:4000] + dna("off", 1000) + PARALOG[6000:]
    )
    contig = REGION + SPACER + reverse_complement(broken).lower() + dna("end")
    [paralog] = find_paralogs(PANEL, [("chr", contig)])
    assert (paralog.start, paralog.end) == pytest.approx((56_000, 68_000), abs=100)
    assert paralog.sequence == contig[paralog.start : paralog.end].upper()
    assert (paralog.strand, paralog.description) == ("-", f"length={len(contig)} source=reference")


def test_tandem_paralogs_are_records_that_do_not_overlap():
    contig = REGION + SPACER + PARALOG + mutated(GENE, 0.04) + dna("end")
    first, second = find_paralogs(PANEL, [("chr", contig)])
    assert first.end == second.start == pytest.approx(65_000, abs=100)


def test_distinct_alleles_stay_and_the_references_is_preferred():
    decoys = {"same": mutated(PARALOG, 0.0005), "other": mutated(PARALOG, 0.01)}
    found = findings({"chr": REGION + PARALOG}, decoys)
    assert [each.role for each in found] == ["locus", "paralog", "redundant", "paralog"]


def test_names_differ_though_two_files_name_their_records_alike():
    found = findings(None, {"a": PARALOG}, {"a": mutated(GENE, 0.04)})
    assert [(f.name, len(f.sequence)) for f in found] == [("a:0-8000", 8000), ("a:0-7999", 7999)]


def test_a_repeat_leaves_room_for_a_weaker_paralog_of_another_part():
    repeats = (mutated(GENE[:3000], 0.02, seed) + dna(seed, 3000) for seed in range(MOST_PARALOGS))
    found = findings({"chr1": REGION, "chr2": "".join(repeats), "chr3": SPACER + PARALOG[7000:]})
    *repeats, weaker = (contig for contig, _, _ in in_kb(found, "paralog"))
    assert weaker == "chr3" and 16 <= len(repeats) < 25


def named(path):
    return [(record.name, record.sequence) for record in read_sequences(path)]


def sequences(path):
    return [record.sequence for record in read_sequences(path)]


@pytest.mark.realdata
@pytest.mark.parametrize(("panel", "kb"), [("RHCE", [63]), ("RHD_RHCE", [])])
def test_rhd_is_a_paralog_unless_the_panel_spans_it(data, panel, kb):
    reference = named(data / "rh/GRCh38_slice.fa.gz")
    found = find_paralogs(sequences(data / f"rh/panel_{panel}.fa.gz"), reference)
    assert [round(len(f.sequence) / 1000) for f in found if len(f.sequence) > 5000] == kb


@pytest.mark.realdata
def test_drb3s_three_lineages_are_paralogs_of_drb1(data):
    panel = sequences(data / "alleles/hla/DRB1_gen.3.44.0.fasta.gz")
    assert (
        len(find_paralogs(panel, decoys=named(data / "alleles/hla/DRB3_gen.3.58.0.fasta.gz"))) == 3
    )


@pytest.mark.realdata
def test_the_other_kir_genes_are_paralogs_of_kir2dl3(data):
    haplotypes = dict(named(data / "kir/panel.fa.gz"))
    with (data / "kir/genes.tsv").open() as file:
        rows = csv.DictReader(file, delimiter="\t")
        genes = [(r["gene"], r["haplotype"], int(r["start"]), int(r["end"])) for r in rows]
    panel = [haplotypes[on][start:end] for gene, on, start, end in genes if gene == "KIR2DL3"]
    found = {
        gene
        for paralog in find_paralogs(panel, decoys=haplotypes.items())
        for gene, on, start, end in genes
        if on == paralog.contig and start < paralog.end and paralog.start < end
    }
    assert "KIR2DL3" not in found and found >= {"KIR2DL1", "KIR2DS2", "KIR2DP1", "KIR3DL1"}
