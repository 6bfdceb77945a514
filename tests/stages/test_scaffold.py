import json
import subprocess

import numpy as np
import pytest

from genarch.errors import InputError
from genarch.formats.gfa import read_gfa
from genarch.formats.placements import read_placements
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.formats.tables import read_table
from genarch.sequence.dna import decode, reverse_complement
from genarch.stages import scaffold as stage
from genarch.stages.scaffold.align import align_library
from genarch.stages.scaffold.contigs import make_contigs
from genarch.stages.scaffold.example import repetitive_genome
from genarch.stages.scaffold.pair_status import write_pair_status
from genarch.stages.scaffold.place import place_library
from genarch.stages.scaffold.scaffolds import build_scaffolds
from genarch.stages.scaffold.section import section
from genarch.workflow.stages import complete_config
from tests.scaffold.genomes import mutated, occurs, random_dna, sequenced

GENOME = repetitive_genome(8000, np.random.default_rng(3))
HAPLOTYPES = [GENOME, mutated(GENOME, 0.02)]
READS = sequenced(HAPLOTYPES, coverage=20)


def entry_of(**given):
    return complete_config({"scaffolds": {"x": given}})["scaffolds"]["x"]


def run(results, **given):
    """The stage's jobs, in order. Returns the folder of the results."""
    planned, folder = stage.plan("x", entry_of(**given)), results / "scaffolds" / "x"
    gfa, fasta, facts = (folder / f"contigs.{suffix}" for suffix in ("gfa", "fa", "json"))
    make_contigs(stage.contig_settings(planned), gfa, fasta, facts)
    placements = [folder / f"{key}.npz" for key in planned["libraries"]]
    for library, path in zip(planned["libraries"].values(), placements, strict=True):
        place_library(stage.source(library), gfa, path)
    outputs = {key: folder / file for key, file in stage.SCAFFOLD_FILES.items()}
    build_scaffolds(stage.scaffold_settings(planned, 1), gfa, placements, outputs)
    return folder


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("it's, $odd")
    write_fastq([READS], folder / "1.fq.gz", folder / "2.fq.gz")
    return {"fq1": str(folder / "1.fq.gz"), "fq2": str(folder / "2.fq.gz")}


@pytest.fixture(scope="module")
def assembled(tmp_path_factory, library):
    return run(tmp_path_factory.mktemp("assembled"), libraries=[library])


@pytest.fixture(scope="module")
def gapped(tmp_path_factory, library):
    folder = tmp_path_factory.mktemp("gapped")
    records = [
        Record('="a\\', GENOME[:3000]),
        Record("<b>", reverse_complement(GENOME[3100:])),
        Record("stray", random_dna(300, 1)),
    ]
    write_fasta(folder / "own.fa", records)
    return run(folder, libraries=[library], contigs=str(folder / "own.fa"))


def sequences(path):
    return {name: bases for name, bases, _ in read_sequences(path)} if path.stat().st_size else {}


@pytest.mark.parametrize("case", ["assembled", "gapped"])
def test_the_agp_rebuilds_the_haplotypes_and_no_contig_is_lost(case, request):
    folder = request.getfixturevalue(case)
    contigs, used = sequences(folder / "contigs.fa"), set()
    for haplotype in ("hap1", "hap2"):
        version, *lines = (folder / f"{haplotype}.agp").read_text().splitlines()
        assert version.split() == ["##agp-version", "2.1"]
        built = {}
        for name, start, end, _, kind, part, first, last, strand in (x.split("\t") for x in lines):
            piece = "N" * int(part) if kind == "N" else contigs[part][int(first) - 1 : int(last)]
            assert int(start) - 1 == len(built.get(name, "")) == int(end) - len(piece)
            built[name] = built.get(name, "") + (
                reverse_complement(piece) if strand == "-" else piece
            )
            used |= {part} if kind == "W" else set()
        assert built == sequences(folder / f"{haplotype}.fa")
        assert ("N" in built["scaffold1"]) == (case == "gapped")
    assert sorted([*used, *sequences(folder / "unplaced.fa")]) == sorted(contigs)


def test_the_graph_files(assembled, gapped, library, tmp_path):
    segments, edges = read_gfa(assembled / "graph.gfa")
    assert len(edges) > len(segments) == len(sequences(assembled / "contigs.fa"))
    assert "\nJ\t" in (gapped / "graph.gfa").read_text()
    dot = (gapped / "graph.dot").read_text()
    assert '"=\\"a\\\\" -> "<b>"' in dot
    assert "stray" not in dot
    dashed = run(tmp_path, libraries=[library], mode="greedy", excluded_edges=True)
    assert "dashed" in (dashed / "graph.dot").read_text()
    assert "dashed" not in (assembled / "graph.dot").read_text()


@pytest.mark.parametrize("file", ["contigs.fa", "contigs.gfa", "graph.gfa"])
def test_our_own_contigs_as_input_give_true_phase_blocks(assembled, library, tmp_path, file):
    again = run(tmp_path, libraries=[library], contigs=str(assembled / file))
    haplotypes = {number: sequences(again / f"hap{number}.fa") for number in "12"}
    blocks = [
        haplotypes[row["haplotype"]][row["scaffold"]][row.integer("start") : row.integer("end")]
        for row in read_table(again / "phase_blocks.tsv", ["scaffold"])
    ]
    assert sum(map(len, blocks)) > 14_000
    assert all(occurs(block, "|".join(HAPLOTYPES)) for block in blocks)


def test_interleaved_fasta_in_a_soapdenovo_file(assembled, tmp_path):
    rows = range(len(READS.bases))
    reads = (Record(f"r{row // 2}/{row % 2 + 1}", decode(READS.bases[row])) for row in rows)
    write_fasta(tmp_path / "reads.fa", reads)
    (tmp_path / "soap.cfg").write_text("[LIB]\np=reads.fa\n")
    again = run(tmp_path, soapdenovo=str(tmp_path / "soap.cfg"))
    assert sequences(again / "hap2.fa") == sequences(assembled / "hap2.fa")


def test_alignments_by_mate_or_paired_and_sorted(assembled, library, tmp_path, tool):
    contigs = assembled / "contigs.fa"
    align_library(library, contigs, tmp_path / "single.sam", 1)
    write_fastq([READS], tmp_path / "1.fq", tmp_path / "2.fq")
    for command in (
        [tool("bowtie2-build"), contigs, "index"],
        [tool("bowtie2"), "--local", "-x", "index", "-1", "1.fq", "-2", "2.fq", "-S", "paired.sam"],
        [tool("samtools"), "sort", "-o", "paired.bam", "paired.sam"],
    ):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for file in ("single.sam", "paired.bam"):
        libraries = [{"alignments": str(tmp_path / file)}]
        again = run(tmp_path, libraries=libraries, contigs=str(assembled / "contigs.gfa"))
        assert sequences(again / "hap1.fa") == sequences(assembled / "hap1.fa")
        insert = json.loads((again / "summary.json").read_text())["libraries"]["library1"]["insert"]
        assert insert["mean"] == pytest.approx(400, abs=10)
    write_fasta(tmp_path / "other.fa", [Record("other", GENOME)])
    with pytest.raises(InputError, match="not among the contigs"):
        run(tmp_path, libraries=libraries, contigs=str(tmp_path / "other.fa"))


def test_pair_status(gapped, tmp_path):
    inputs = gapped / "contigs.tsv", gapped / "summary.json", [gapped / "library1.npz"]
    write_pair_status(*inputs, tmp_path / "status.tsv")
    rows = read_table(tmp_path / "status.tsv", ["pair"])
    assert [row["pair"] for row in rows] == list(map(READS.name, range(len(READS))))
    within = [row for row in rows if row["status"] == "same_contig" and row["pair"][1] == "0"]
    assert len(within) > 500
    for row in within:
        start, end = map(int, row["pair"].split("|")[1:3])
        assert row.integer("distance") == end - start


@pytest.mark.parametrize(
    ("stated", "settings", "words"),
    [
        ({}, {"min_support": 10_000}, "had fewer pairs than min_support"),
        ({"insert_size": 900}, {}, "was given as 900 bp, but its pairs show 4"),
        ({"orientation": "rf", "insert_size": 400}, {}, "face the wrong way"),
    ],
)
def test_the_report_says_what_went_wrong(gapped, library, tmp_path, stated, settings, words):
    given = {"libraries": [library | stated], "contigs": str(gapped / "contigs.fa")} | settings
    run(tmp_path, **given)
    found = section(tmp_path, {"x": entry_of(**given)})
    assert "See the warnings" in found.answers[0]
    assert words in found.body.split("<table>")[0]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "no library to scaffold with"),
        ({"libraries": [{"fq2": "a"}]}, "library 1: give exactly one of"),
        ({"libraries": [{"fq1": "a", "fq2": "a"}]}, "a different file"),
        ({"libraries": [{"alignments": "a"}]}, "need the `contigs`"),
        ({"libraries": [{"coverage": 30}]}, "needs `insert_size` and `simulate`"),
        ({"libraries": [{"fq1": "a", "use": "scaffolds"}]}, "no library to assemble"),
        ({"libraries": [{"fq1": "a"}], "k": 32}, "odd number"),
        ({"libraries": [{"fq1": "absent.fq"}]}, "no such file"),
        ({"libraries": [{"fq1": __file__}]}, "not FASTQ or FASTA"),
    ],
)
def test_bad_entries_stop_before_any_job(given, message):
    with pytest.raises(InputError, match=message):
        stage.check("x", entry_of(**given))


def test_files_over_the_limit_are_refused(library, monkeypatch):
    monkeypatch.setattr(stage, "MAX_READ_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="limit"):
        stage.check("x", entry_of(libraries=[library]))


def test_reads_that_assemble_to_nothing(library, tmp_path):
    with pytest.raises(InputError, match="nothing could be assembled"):
        run(tmp_path, libraries=[library], min_count=10_000)


def test_damaged_placements(assembled, tmp_path):
    (tmp_path / "cut.npz").write_bytes((assembled / "library1.npz").read_bytes()[:500])
    with pytest.raises(InputError, match="Delete it and rerun"):
        read_placements(tmp_path / "cut.npz")
