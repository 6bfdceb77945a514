"""A sample through both stages: which of the call's warnings reach reconstructions.tsv."""

import numpy as np
import pytest

from genarch.config.samples import Lane, SampleEntry
from genarch.formats.reads import write_fastq
from genarch.formats.tables import read_table
from genarch.mapping.builtin import map_reads
from genarch.panel.index import index_panel
from genarch.stages.genotype.calling import call_sample
from genarch.stages.genotype.jobs import Cohort
from genarch.stages.genotype.locus import Locus
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.recruiting import recruit
from genarch.stages.genotype.settings import Config
from genarch.stages.genotype.summary import CALL
from genarch.stages.panels.settings import LocusEntry
from genarch.stages.reconstruct.collecting import collect_reconstructions
from genarch.stages.reconstruct.jobs import reconstructing
from genarch.stages.reconstruct.refining import reconstruct_sample
from genarch.stages.reconstruct.settings import Reconstruct
from tests.genotyping import random_dna, reads_of
from tests.paralogous import ALLELES, DIVERSE, gene_panel, person, substituted


@pytest.fixture
def run(tmp_path):
    def both_stages(panel, genome, coverage=15):
        write_fastq([reads_of(*genome, coverage=coverage)], tmp_path / "reads.fq")
        entry = SampleEntry(sample="001", lanes=(Lane(str(tmp_path / "reads.fq")),), loci=("l",))
        cohort = Cohort(Config(loci={"l": LocusEntry()}), {"001": entry}, "builtin")
        job, calling = cohort.recruiting("001"), cohort.calling("001", "l")
        recruited = recruit({"l": panel}, job.source, (), job.cleaning)["l"]
        placements = map_reads(panel.stretches, recruited.reads)
        placed = Placed(calling.subject, Locus(panel), recruited, placements)
        call_sample(calling, placed, tmp_path / "call")
        job = reconstructing(cohort, Reconstruct(), "001", "l")
        reconstruct_sample(job, placed, tmp_path / "call", tmp_path / "own")
        collect_reconstructions([tmp_path / "own/summary.json"], tmp_path / "table.tsv")
        [row] = read_table(tmp_path / "table.tsv", ["sample", "locus", "status", "warnings"])
        assert (row["sample"], row["locus"]) == ("001", "l")
        return CALL.read(tmp_path / "call/call.json"), row

    return both_stages


def test_a_new_structure_that_is_rebuilt_is_no_longer_warned(run):
    genome = person("a1", np.delete(ALLELES["a2"], range(4000, 7000)), paralogs=0)
    call, row = run(gene_panel(False), genome)
    assert call["warnings"] == ["poor_fit"]
    assert (row["status"], row["warnings"], row["structural_variants"]) == ("changed", "", "1")


def test_foreign_reads_stay_warned_and_are_accounted_for(run):
    call, row = run(gene_panel(False), person("a1", "a2"))
    assert "foreign_reads" in call["warnings"]
    assert call["reads"]["dropped"]["foreign"] > 0.5 * 30 * 10_000 / 150
    assert row["status"] == "unchanged"
    assert {"unresolved", "foreign_reads"} <= set(row["warnings"].split(","))


def test_a_known_paralog_is_counted_and_leaves_no_warning(run):
    call, row = run(gene_panel(True), person("a1", "a2", paralogs=1))
    assert (call["warnings"], call["paralogs"], row["warnings"]) == ([], {"paralog": 1}, "")
    reads = call["reads"]
    assert reads["dropped"]["fits_a_paralog"] > 0
    assert reads["recruited"] == reads["used"] + sum(reads["dropped"].values())


def test_a_mixture_is_not_rebuilt_into_one_person(run):
    call, row = run(index_panel(DIVERSE, 150), [DIVERSE[f"d{n}"] for n in range(4)], coverage=10)
    assert "mixed_sample" in call["warnings"] and "poor_fit" not in call["warnings"]
    assert row["status"] == "unchanged" and "mixed_sample" in row["warnings"]


def test_new_variants_that_no_pairs_link_are_unphased(run):
    spaced = substituted(ALLELES["a1"], *range(1000, 11_500, 1100))
    _, row = run(gene_panel(False), person("a1", spaced, paralogs=0))
    assert row["warnings"] == "unphased"


def test_a_no_call_keeps_its_cause(run):
    _, row = run(gene_panel(False), [random_dna(5000)])
    assert (row["status"], row["warnings"], row["small_variants"]) == (
        "no_call",
        "too_few_reads",
        "",
    )
