import json

import pytest

from genarch.config.names import path_name
from genarch.formats.sequences import Record, read_sequences, write_fasta
from tests.scaffold.genomes import occurs
from tests.workflow.analysis import EXAMPLE, Analysis

ODD_NAME = "=../<b>$(x) 'y'"
FOLDER = f"scaffolds/{path_name(ODD_NAME)}"
AFTER_SCAFFOLDS = {"build_scaffolds": 1, "write_pair_status": 1, "evaluate_scaffolds": 1}


def config(**changes):
    libraries = [
        {"coverage": 40, "insert_size": 400},
        {"coverage": 20, "insert_size": 2000, "orientation": "rf"},
    ]
    entry = {"simulate": {"genome": "genome.fa"}, "libraries": libraries, "pair_status": True}
    return {"scaffolds": {ODD_NAME: entry | changes}}


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    analysis = Analysis(tmp_path_factory.mktemp("scaffold")).configure(config())
    genome = read_sequences(EXAMPLE / "diploid_genome.fa")[1]
    write_fasta(analysis.folder / "genome.fa", [Record("chr", genome.sequence)])
    analysis.run()
    return analysis


def test_each_phase_block_is_one_true_haplotype(analysis):
    folder = analysis.folder / "results" / FOLDER
    truth = [read_sequences(folder / f"simulated/haplotype_{h}.fa")[0].sequence for h in "AB"]
    found = {number: read_sequences(folder / f"hap{number}.fa") for number in "12"}
    assert [r.name for r in found["1"]] == [r.name for r in found["2"]] == ["scaffold1"]
    blocks = analysis.table(f"{FOLDER}/phase_blocks.tsv")
    assert list(blocks[0])[:4] == ["scaffold", "haplotype", "start", "end"]
    pieces = [found[b["haplotype"]][0].sequence[int(b["start"]) : int(b["end"])] for b in blocks]
    cores = [piece[200:-200] for piece in pieces if len(piece) > 1000]
    assert sum(map(len, cores)) > 35_000
    assert all(occurs(core, truth[0]) != occurs(core, truth[1]) for core in cores)


def test_the_evaluation_and_the_report(analysis):
    metrics = json.loads((analysis.folder / "results" / FOLDER / "evaluation.json").read_text())
    assert min(metrics[key] for key in ("completeness", "precision", "recall")) > 0.97
    assert float(analysis.table(f"{FOLDER}/evaluation_groups.tsv")[0]["heterogeneity"]) > 0.98
    page = (analysis.folder / "results" / "report.html").read_text()
    assert "mate-pair" in page
    assert "&lt;b&gt;" in page
    assert "<b>" not in page


@pytest.mark.parametrize(
    ("change", "rerun"),
    [
        ({}, {}),
        ({"classifier": "svm"}, AFTER_SCAFFOLDS),
        ({"mapper": "bowtie2"}, {"align_library": 2, "place_library": 2} | AFTER_SCAFFOLDS),
        ({"k": 41}, {"make_contigs": 1, "place_library": 2} | AFTER_SCAFFOLDS),
    ],
)
def test_a_setting_reruns_its_step_and_what_follows(analysis, tool, change, rerun):
    tool("bowtie2")
    assert analysis.configure(config(**change)).pending("scaffold") == rerun
