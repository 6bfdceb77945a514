import pysam
import pytest

from genarch.errors import InputError
from genarch.formats.aligned_reads import AlignedLane, iter_aligned_reads
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.tally import Tally
from genarch.recruit.bait import Bait, panel_kmers
from genarch.sequence.dna import decode
from genarch.sequence.reads import Reads
from tests.aligned import HEADER, sam_rows, write_indexed, write_sam
from tests.genotyping import CODES, panel, reads_of

READS = reads_of("H01", coverage=2)
ROWS = sam_rows(READS)
BAIT = Bait.of(panel_kmers(panel(), [0]))


def read(path, **lane):
    tally = Tally()
    batches = iter_aligned_reads(AlignedLane(path, **lane), BAIT, tally)
    return Reads.concatenate(list(batches)), tally


def fragments(reads):
    mates = reads.bases.as_bytes()
    return sorted(map(sorted, zip(mates[0::2], mates[1::2], strict=True)))


@pytest.mark.parametrize("is_flagged", [True, False])
@pytest.mark.parametrize("name", ["SRR1.{0}", "r{0}/{1}", "SRR1.{0}.{1}", "r{0}_{1}", "r{0}_1"])
def test_mates_are_joined_by_name_with_or_without_flags(tmp_path, name, is_flagged):
    rows = [
        [name.format(i // 2 + 1, i % 2 + 1), flag if is_flagged else flag & 16, *rest]
        for i, (_, flag, *rest) in enumerate(ROWS)
    ]
    reads, _ = read(write_indexed(tmp_path / "a.bam", rows), regions=["chr19"])
    assert fragments(reads) == fragments(READS)


def test_single_reads_with_serial_numbers_stay_single(tmp_path):
    rows = [[f"SRR1.{i}", flag & 16, *rest] for i, (_, flag, *rest) in enumerate(ROWS, 1)]
    reads, _ = read(write_sam(tmp_path / "a.sam", rows))
    assert len(reads) == len(ROWS) and not reads.is_paired.any()


def test_merged_lanes_may_repeat_names(tmp_path):
    rows = [[f"r{i // 4}", *rest] for i, (_, *rest) in enumerate(ROWS)]
    rows.sort(key=lambda row: (row[0], row[1]))
    assert fragments(read(write_sam(tmp_path / "a.sam", rows))[0]) == fragments(READS)


def test_a_stale_index_is_not_used_to_find_mates(tmp_path):
    far = [*ROWS[1][:2], "chr1", 5, *ROWS[1][4:9], "ACGT" * 37 + "AC", ROWS[1][10]]
    lone = [*ROWS[0][:6], "chr1", 5, *ROWS[0][8:]]
    filler = [[f"f{i}", 0, "chr1", 9, 0, "4M", "*", 0, 0, "ACGT", "IIII"] for i in range(17_000)]
    stale = write_indexed(tmp_path / "a.bam", [lone]).with_suffix(".bam.bai").read_bytes()
    path = write_indexed(tmp_path / "a.bam", [lone, far, *filler])
    path.with_suffix(".bam.bai").write_bytes(stale)
    assert read(path)[0].is_paired.tolist() == [True]


def test_of_several_samples_only_the_named_one_is_read(tmp_path):
    header = HEADER + "@RG\tID:1\tSM:ann\n@RG\tID:2\tSM:ann\n@RG\tID:3\tSM:ben\n"
    rows = [[*row, f"RG:Z:{i // 2 % 3 + 1}"] for i, row in enumerate(ROWS[:60])]
    path = write_sam(tmp_path / "a.sam", rows, header)
    reads, tally = read(path, sample="ann")
    assert (len(reads), tally.skipped, tally.other_samples) == (20, {"other_sample": 20}, ["ben"])
    with pytest.raises(InputError, match=r"\(ann, ben\), and none is 'cy'"):
        read(path, sample="cy")


def test_equals_signs_are_read_from_a_reference_that_lacks_its_gzi(tmp_path):
    bases = decode(CODES["H01"][:3000])
    write_fasta(tmp_path / "ref.fa", [Record("c", bases)])
    reference = tmp_path / "ref.fa.gz"
    pysam.tabix_compress(str(tmp_path / "ref.fa"), str(reference))
    pysam.faidx(str(reference))
    (tmp_path / "ref.fa.gz.gzi").unlink()
    stored = "TT" + "=" * 100 + "G" + "=" * 40
    row = ["r", 0, "c", 1001, 60, "2S100M1I3D40M", "*", 0, 0, stored, "5" * len(stored)]
    path = write_sam(tmp_path / "a.sam", [row], "@SQ\tSN:c\tLN:3000\n")
    reads, _ = read(path, reference=reference)
    assert decode(reads.bases[0]) == f"TT{bases[1000:1100]}G{bases[1103:1143]}"
    assert set(reads.qualities[0]) == {20}
    with pytest.raises(InputError, match="read 'r' has `=`"):
        read(path)
