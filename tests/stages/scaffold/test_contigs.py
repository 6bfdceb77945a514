import gzip
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from genarch.errors import InputError
from genarch.scaffold.contigs import Overlap
from genarch.stages.scaffold.contigs import read_contigs
from genarch.stages.scaffold.stored import read_stored_contigs, write_contigs
from tests.stages.scaffold.steps import run

GRAPH = (
    "H\tVN:Z:1.0\nS\ta\tacgtAACC\tDP:f:30\nS\tb\tTTTTGGTT\tKC:i:60\n"
    "L\ta\t+\tb\t-\t4M\nL\tb\t+\ta\t+\t*\nP\tp\ta+,b-\t*\n"
)


def saved(folder, content):
    (folder / "file").write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / "file"


@pytest.mark.parametrize(
    "content",
    [GRAPH, gzip.compress(GRAPH.encode(), mtime=0), "\ufeff" + GRAPH.replace("\n", "\r\n")],
)
def test_a_graph_gives_overlaps_and_depths(tmp_path, content):
    contigs = read_contigs(saved(tmp_path, content))
    assert (contigs.names, contigs.sequences) == (["a", "b"], ["ACGTAACC", "TTTTGGTT"])
    assert contigs.overlaps == [Overlap(0, 3, 4)]
    assert contigs.depths.tolist() == [30, 15]
    write_contigs(tmp_path / "out.gfa", contigs)
    stored = read_stored_contigs(tmp_path / "out.gfa")
    assert (stored.overlaps, stored.depths.tolist()) == (contigs.overlaps, [30, 15])


@pytest.mark.parametrize(
    "header",
    [
        "NODE_1_length_8_cov_12.5",
        "0 LN:i:8 KC:i:999 km:f:12.5 L:+:1:-",
        "k141_0 flag=1 multi=12.5000 len=8",
        "1 length=8 depth=12.50x",
        "contig00001 length=8 numreads=100",
    ],
)
def test_depths_in_assemblers_headers(tmp_path, header):
    assert read_contigs(saved(tmp_path, f">{header}\nACGTAACC\n")).depths.tolist() == [12.5]


def test_depths_are_used_only_if_every_header_has_one(tmp_path):
    assert read_contigs(saved(tmp_path, ">a cov=3\nACGT\n>b\nGGCA\n")).depths is None


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("S\ta\t*\n", "line 1: segment 'a' has no sequence"),
        ("S\ta\tAC\nS\ta\tAC\n", "line 2: duplicate name 'a'"),
        ("S\ta\tAC\nL\ta\t+\tb\t+\t1M\n", "line 2: no segment is named 'b'"),
        ("S\ta\tAC\nL\ta\ta\n", "line 2: an L line needs"),
        ("H\tVN:Z:1.0\n", "no segments"),
    ],
)
def test_bad_graphs(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_contigs(saved(tmp_path, content))


def test_reads_that_assemble_to_nothing(library, tmp_path):
    with pytest.raises(InputError, match="nothing could be assembled"):
        run(tmp_path, libraries=[library], min_count=10_000)


CELLS = ["S", "L", "a", "b", "+", "-", "+-", "", "ACGT", "*", "2M", "99M", "DP:f:x", "KC:i:1e99"]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=6).map("\t".join), max_size=3))
def test_any_graph_gives_sound_overlaps_or_our_error(tmp_path, lines):
    with suppress(InputError):
        contigs = read_contigs(saved(tmp_path, GRAPH + "\n".join(lines)))
        assert all(0 <= length < contigs.lengths[a >> 1] for a, _, length in contigs.overlaps)
