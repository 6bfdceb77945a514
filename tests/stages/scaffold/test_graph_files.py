from genarch.formats.gfa import read_gfa
from tests.stages.scaffold.steps import run, sequences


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
