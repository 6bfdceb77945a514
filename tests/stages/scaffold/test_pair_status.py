from genarch.formats.tables import read_table
from genarch.stages.scaffold.pair_status import write_pair_status
from tests.stages.scaffold.steps import READS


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
