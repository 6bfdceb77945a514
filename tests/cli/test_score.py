import pytest

from genarch.cli.main import main

# Segments 0-1000, 1000-2000 and 2000-2500 expect 1.6, 1.6 and 0.8 of the four pairs.
#   a: concordant in segment 0 at 2 + 3, and in segment 1 at 2 + 4
#   b: concordant in segment 0 at 0
#   c: a lone mate in segment 2 at 4 + 90
#   d: unmapped, with poor bases
RECORDS = [
    ("a", 99, 101, 301, -2),
    ("a", 147, 301, 101, -3),
    ("a", 355, 1101, 1301, -2),
    ("a", 403, 1301, 1101, -4),
    ("b", 99, 991, 1201, 0),
    ("b", 147, 1201, 991, 0),
    ("c", 73, 2101, 2101, -4),
    ("c", 133, 0, 0, None),
    ("d", 77, 0, 0, None),
    ("d", 141, 0, 0, None),
]


@pytest.fixture
def score(tmp_path, capsys):
    (tmp_path / "t.fa").write_text(">t\n" + "A" * 2500)
    lines = ["@SQ\tSN:t\tLN:2500"]
    for name, flag, at, mate_at, tag in RECORDS:
        place = f"t\t{at}\t1\t10M\t=\t{mate_at}" if at else "*\t0\t0\t*\t*\t0"
        quality = ("$" if name == "d" else "I") * 10
        lines.append(
            f"{name}\t{flag}\t{place}\t0\t{'A' * 10}\t{quality}" + f"\tAS:i:{tag}" * bool(at)
        )
    (tmp_path / "r.sam").write_text("\n".join(lines) + "\n")

    def run(*options):
        assert main(["score", str(tmp_path / "r.sam"), str(tmp_path / "t.fa"), *options]) == 0
        return {k: float(v) for k, v in map(str.split, capsys.readouterr().out.splitlines())}

    return run


def test_prints_the_published_score_and_its_parts(score):
    assert score() == {
        "score": 200.76,
        "alignment_cost": 6 + 0 + 94,
        "unmatched_cost": 100,
        "coverage_cost": pytest.approx(0.6**2 + 0.6**2 + 0.2**2),
        "alignment_only": 5 + 0 + 94 + 100,
        "reads": 4,
        "unmatched_reads": 1,
        "segments": 3,
    }


def test_other_costs_penalties_and_depths(score):
    assert score("--coverage-cost", "linear")["score"] == pytest.approx(199 + 0.4 + 1.6 + 0.2)
    assert score("--penalty-by-quality")["unmatched_cost"] == 10
    assert score("--unmatched-penalty", "50")["unmatched_reads"] == 2
    assert score("--depth", "0.02")["coverage_cost"] == 0.25  # one pair of 20 bases in each kb


def test_own_segments_and_expected_counts(score, tmp_path):
    (tmp_path / "s.bed").write_text("t\t0\t2000\t2\nt\t2000\t2500\t1\n")
    found = score("--segments", str(tmp_path / "s.bed"))
    assert (found["score"], found["segments"]) == (199, 2)


def test_refusals(score, tmp_path):
    with pytest.raises(SystemExit, match="convex"):
        score("--coverage-cost", "polynomial", "--exponent", "0.5")
    (tmp_path / "t.fa").write_text(">other\nACGT")
    with pytest.raises(SystemExit, match="not mapped to"):
        score()
