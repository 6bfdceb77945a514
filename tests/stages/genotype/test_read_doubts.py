import numpy as np
import pytest

from genarch.config.samples import Lane
from genarch.sequence.dna import encode
from genarch.sequence.dna import reverse_complement_codes as turned
from genarch.stages.genotype.diagnosis import diagnose
from tests.aligned import HEADER, OFFSET, sam_rows, write_indexed, write_sam
from tests.genotyping import CODES, random_dna, reads_of
from tests.stages.genotype.samples import TRUTH, called, fastq_lane, pairs_of

READS = reads_of(*TRUTH, coverage=8)
PAIRS, ROWS = pairs_of(READS), sam_rows(READS)
END = OFFSET + max(len(CODES[name]) for name in TRUTH)
ADAPTER = encode("AGATCGGAAGAGC" + "G" * 150)


def doubts(*lanes, **options):
    return diagnose(*called(*lanes, **options))


def misread(bases, rate, seed):
    return np.where(np.random.default_rng(seed).random(len(bases)) < rate, bases ^ 1, bases)


def assert_right(lane, depth, warnings=()):
    call, placed = called(lane)
    assert (sorted(call.haplotypes), tuple(diagnose(call, placed))) == ([0, 1], warnings)
    assert call.depth == pytest.approx(depth, rel=0.07)


@pytest.mark.parametrize("mate", [0, 1])
@pytest.mark.parametrize("stub", [0, 12, 30])
def test_a_mate_trimmed_to_a_stub_costs_only_its_own_bases(tmp_path, mate, stub):
    pairs = [list(pair) for pair in PAIRS]
    for pair in pairs[::2]:
        pair[mate] = pair[mate][:stub]
    assert_right(fastq_lane(tmp_path, pairs), depth=12)


def test_a_first_mate_with_no_bases_in_a_sam_file(tmp_path):
    rows = [row if i % 4 else [*row[:9], "*", "*"] for i, row in enumerate(ROWS)]
    assert_right(Lane(alignments=write_sam(tmp_path / "a.sam", rows)), depth=12)


@pytest.mark.parametrize(("length", "warnings"), [(36, ("unusable_reads",)), (50, ())])
def test_short_reads_are_called_and_the_shortest_doubted(tmp_path, length, warnings):
    pairs = pairs_of(reads_of(*TRUTH, coverage=8 * 150 / length))
    cut = [
        [misread(mate[:length], 0.003, [i, *mate[:9]]) for mate in p] for i, p in enumerate(pairs)
    ]
    assert_right(fastq_lane(tmp_path, cut), depth=16, warnings=warnings)


def test_short_reads_are_blamed_for_pairs_that_small_differences_break(tmp_path):
    own = CODES["H01"].copy()
    own[9000:9200:6] ^= 1
    pairs = [(a[:50], b[:50]) for a, b in pairs_of(reads_of(own, own, coverage=30))]
    call, placed = called(fastq_lane(tmp_path, pairs))
    assert call.misfits and "only 50 bases" in diagnose(call, placed)["unusable_reads"]


@pytest.mark.parametrize("form", ["pairs", "single", "sam"])
def test_short_inserts_are_recruited_despite_their_adapters(tmp_path, form):
    inserts = [CODES["H01"][at : at + 40 + at % 50] for at in range(0, 9000, 37)]
    tail = ADAPTER if form == "single" else random_dna(150)  # mates need no known adapter
    pairs = [[np.r_[mate, tail][:150] for mate in (own, turned(own))] for own in inserts]
    lane = fastq_lane(tmp_path, [pair[:1] for pair in pairs] if form == "single" else pairs)
    if form == "sam":
        rows = [
            [f"r{i}", flag, "*", 0, 0, "*", "*", 0, 0, "".join("ACGT"[b] for b in mate), "*"]
            for i, pair in enumerate(pairs)
            for flag, mate in zip((77, 141), pair, strict=True)
        ]
        lane = Lane(alignments=write_sam(tmp_path / "a.sam", rows))
    kept = called(lane)[1].recruited.reads
    assert sorted(kept.bases.as_bytes()[0::2]) == sorted(map(bytes, inserts))


UNUSABLE = {
    "long reads": lambda: [(CODES["H01"][at : at + 8000],) for at in range(0, 9000, 100)],
    "too short": lambda: [(a[:20], b[:20]) for a, b in PAIRS],
    "second file repeats the first": lambda: [(a, a) for a, _ in PAIRS],
    "same strand": lambda: [(a, turned(b)) for a, b in PAIRS],
    "face away": lambda: [(turned(a), turned(b)) for a, b in PAIRS],
    "unrelated": lambda: [(a, PAIRS[i * 577 % len(PAIRS)][1]) for i, (a, _) in enumerate(PAIRS)],
    "unreadable": lambda: [(a, 0 * b + 4) for a, b in PAIRS],
    "bases wrong": lambda: [(misread(a, 0.05, a), misread(b, 0.05, b)) for a, b in PAIRS],
    "are duplicates": lambda: PAIRS[::40] * 40,
    "reads are duplicates": lambda: [(a,) for a, _ in PAIRS[::40] * 40],
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_unusable_reads_say_why(tmp_path, cause):
    found = doubts(fastq_lane(tmp_path, UNUSABLE[cause]()))
    assert cause in found["unusable_reads"] and not found.keys() & {"too_few_reads", "poor_fit"}


def test_low_qualities_are_blamed_only_if_the_reads_fail(tmp_path):
    assert "unusable_reads" not in doubts(fastq_lane(tmp_path, PAIRS, quality=5))
    noisy = [(misread(a, 0.2, a), misread(b, 0.2, b)) for a, b in PAIRS]
    assert "quality under" in doubts(fastq_lane(tmp_path, noisy, quality=5))["unusable_reads"]


def test_a_shallow_sample_has_only_too_few_reads(tmp_path):
    assert list(doubts(fastq_lane(tmp_path, PAIRS[::50]))) == ["too_few_reads"]


@pytest.fixture(scope="module")
def bam(tmp_path_factory):
    return Lane(alignments=write_indexed(tmp_path_factory.mktemp("bam") / "a.bam", ROWS))


def test_regions_that_miss_the_locus_or_end_inside_it(bam):
    assert doubts(bam, regions=[f"chr19:{OFFSET + 1}-{END}"]) == {}
    found = doubts(bam, regions=[f"chr19:1-{OFFSET + 12_000}"])
    assert list(found) == ["missing_reads"] and "at chr19:112,000" in found["missing_reads"]
    assert "0 fragments" in doubts(bam, regions=["chr19:1-50000"])["missing_reads"]


def test_mates_that_point_to_where_the_locus_also_lies(tmp_path):
    rows = [list(row) for row in ROWS]
    for first, second in zip(rows[0::20], rows[1::20], strict=True):
        first[6] = second[2] = "chr1"
    lane = Lane(alignments=write_indexed(tmp_path / "a.bam", rows))
    assert "a mate at chr1:" in doubts(lane, regions=["chr19"])["missing_reads"]
    assert doubts(lane, regions=["chr19", "chr1:1-200000"]) == {}


def test_a_file_cut_inside_the_locus_but_not_one_cut_around_it(tmp_path):
    inside = write_sam(tmp_path / "a.sam", [row for row in ROWS if row[3] < OFFSET + 12_000])
    assert "lacks the mapped mates" in doubts(Lane(alignments=inside))["missing_reads"]
    rows = [list(row) for row in ROWS]
    for number, chimeric in enumerate(rows[0::60]):
        chimeric[6:8] = "chr1", 1 + 150_000 * number
    del rows[1::60]
    assert doubts(Lane(alignments=write_sam(tmp_path / "b.sam", rows))) == {}


def test_read_groups_of_other_people(tmp_path):
    def lane(name, samples, rows):
        header = HEADER + "".join(f"@RG\tID:{sample}\tSM:{sample}\n" for sample in samples)
        rows = [[*row, f"RG:Z:{samples[i // 2 % len(samples)]}"] for i, row in enumerate(rows)]
        return Lane(alignments=write_sam(tmp_path / name, rows, header))

    first, second = lane("1", ["x"], ROWS[:1000]), lane("2", ["x"], ROWS[1000:])
    assert doubts(first, second) == {}
    assert "x, y" in doubts(first, lane("3", ["y"], ROWS[1000:]))["mixed_sample"]
    assert "names ben" in doubts(lane("4", ["ann", "ben"], ROWS))["other_samples"]
