import pytest

from genarch.formats.gfa import read_gfa
from genarch.formats.tables import read_table
from genarch.sequence.dna import reverse_complement
from tests.scaffold.genomes import occurs
from tests.stages.scaffold.steps import HAPLOTYPES, run, sequences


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
