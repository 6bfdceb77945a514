import gzip

import numpy as np
import pysam
import pytest

from genarch.config.samples import Lane
from genarch.errors import InputError
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, write_fasta
from genarch.panel.index import index_panel
from genarch.sequence.dna import decode, reverse_complement_codes
from genarch.sequence.reads import Reads
from genarch.simulate.reads import origin
from genarch.stages.genotype.jobs import ReadSource
from genarch.stages.genotype.recruiting import recruit
from genarch.stages.genotype.settings import Cleaning
from tests.genotyping import CODES, panel, random_dna, reads_of

LOCUS = "19:1-60000"
CONTIGS = {"chr1": 20_000_000, "chr19": 20_000_000, "chr19_alt": 60_000}


@pytest.fixture(scope="module")
def genome():
    return Reads.concatenate(
        [reads_of("H02", coverage=4), reads_of(random_dna(200_000), coverage=8)]
    )


def content(reads):
    return [part.as_bytes() for part in (reads.names, reads.bases, reads.qualities)]


def by_locus(panels, lanes, regions=(), exclude=(), **cleaning):
    source = ReadSource(tuple(Lane(**lane) for lane in lanes), regions)
    return recruit(panels, source, exclude, Cleaning(**cleaning))


def recruited(*lanes, **options):
    return by_locus({"kir": panel()}, lanes, **options)["kir"]


@pytest.fixture(scope="module")
def folder(genome, tmp_path_factory):
    """The genome's reads in every format. A tenth of the locus's mates are mapped far away."""
    folder = tmp_path_factory.mktemp("it's reads")
    write_fastq([genome], folder / "1.fq.gz", folder / "2.fq")
    write_fastq([genome], folder / "interleaved.fq")
    write_fasta(folder / "genome.fa", [Record(name, "A" * n) for name, n in CONTIGS.items()])
    header = pysam.AlignmentHeader.from_references(list(CONTIGS), list(CONTIGS.values()))
    lines = [line for fragment in range(len(genome)) for line in sam_lines(genome, fragment)]
    order = np.random.default_rng(0).permutation(len(lines))
    (folder / "shuffled.sam").write_text(str(header) + "".join(lines[i] for i in order))
    sam, fasta = str(folder / "shuffled.sam"), str(folder / "genome.fa")
    for name in ("sorted.bam", "unindexed.bam"):
        pysam.sort("-o", str(folder / name), sam)
    many_containers = ["-O", "cram,seqs_per_slice=100"]  # the unmapped reads fill several
    pysam.sort("--reference", fasta, *many_containers, "-o", str(folder / "sorted.cram"), sam)
    for name in ("sorted.bam", "sorted.cram"):
        pysam.index(str(folder / name))
    (folder / "genome.fa").rename(folder / "moved.fa")
    return folder


def sam_lines(reads, fragment):
    source = origin(reads.name(fragment))
    home = "chr1" if source.haplotype == "novel" else ["chr19", "chr19_alt", "*"][fragment % 3]
    places = [(home, source.start + 1), (home, source.end - 149)]
    if home == "chr19" and fragment % 10 == 0:
        places[1] = ("chr1", 10_000_000 + 30_000 * fragment % 9_000_000)
    for mate, (contig, at) in enumerate(places):
        bases, qualities = (
            reads.bases[2 * fragment + mate],
            reads.qualities[2 * fragment + mate] + 33,
        )
        flag = 1 + (64 << mate) + (12 if home == "*" else 16 * mate)
        if flag & 16:
            bases, qualities = reverse_complement_codes(bases), qualities[::-1]
        other, other_at = places[1 - mate]
        where = (
            "*\t0\t0\t*\t*\t0" if home == "*" else f"{contig}\t{at}\t60\t150M\t{other}\t{other_at}"
        )
        rest = f"{where}\t0\t{decode(bases)}\t{qualities.tobytes().decode()}\n"
        yield f"{reads.name(fragment)}\t{flag}\t{rest}"
        if home == "chr19":
            yield from (f"skipped{fragment}\t{flag + extra}\t{rest}" for extra in (256, 1024, 2048))


@pytest.mark.parametrize(
    ("lane", "regions"),
    [
        ({"fq1": "interleaved.fq"}, []),
        ({"alignments": "shuffled.sam"}, [LOCUS]),
        ({"alignments": "unindexed.bam"}, []),
        ({"alignments": "sorted.bam"}, []),
        ({"alignments": "sorted.bam"}, [f"chr{LOCUS}", "19:1,000-70,000"]),
        ({"alignments": "sorted.cram", "reference": "moved.fa"}, [LOCUS]),
    ],
)
def test_every_format_gives_the_same_reads(genome, folder, lane, regions):
    expected = recruited({"fq1": folder / "1.fq.gz", "fq2": folder / "2.fq"}).reads
    assert len(expected) == sum(name.startswith(b"H02") for name in genome.names.as_bytes())
    paths = {column: folder / name for column, name in lane.items()}
    assert content(recruited(paths, regions=regions).reads) == content(expected)


def test_regions_spare_reading_the_rest(genome, folder):
    tally = recruited({"alignments": folder / "sorted.bam"}, regions=[LOCUS]).tally
    of_locus = sum(name.startswith(b"H02") for name in genome.names.as_bytes())
    assert tally.read - sum(tally.skipped.values()) == 2 * of_locus


def test_extra_spans_are_read_only_on_a_contig_of_their_length(genome, folder):
    def read(length):
        lanes = (Lane(alignments=folder / "sorted.bam"),)
        source = ReadSource(lanes, (LOCUS,), extra_spans=(("1", length, 0, 300_000),))
        tally = recruit({"": panel()}, source, (), Cleaning())[""].tally
        return tally.read - sum(tally.skipped.values())

    assert read(CONTIGS["chr1"]) == 2 * len(genome) > 4 * read(CONTIGS["chr1"] + 1)


@pytest.mark.parametrize(
    ("name", "regions", "cause"),
    [
        ("unindexed.bam", [LOCUS], "samtools index"),
        ("sorted.cram", [], "without its reference"),
        ("sorted.bam", ["chr6:1-5"], "no contig for the region 'chr6:1-5'"),
        ("sorted.bam", ["19:30000000-30000001"], "beyond the 20,000,000 bases"),
        ("2.fq", [], "not a whole SAM, BAM or CRAM"),
    ],
)
def test_errors_name_the_fix(folder, name, regions, cause):
    with pytest.raises(InputError, match=cause):
        recruited({"alignments": folder / name}, regions=regions)


def test_a_truncated_bam_is_refused(folder, tmp_path):
    (tmp_path / "cut.bam").write_bytes((folder / "sorted.bam").read_bytes()[:200_000])
    with pytest.raises(InputError, match="not a whole"):
        recruited({"alignments": tmp_path / "cut.bam"})


def test_lanes_and_loci_share_one_pass(folder, tmp_path):
    lines = (folder / "interleaved.fq").read_bytes().splitlines(keepends=True)
    (tmp_path / "a").write_bytes(gzip.compress(b"".join(lines[:800]), 1))
    (tmp_path / "b").write_bytes(b"".join(lines[800:]))
    panels = {"kir": panel(), "other": index_panel({"x": random_dna(200_000)[:20_000]}, 150)}
    both = by_locus(panels, [{"fq1": tmp_path / "b"}, {"fq1": tmp_path / "a"}])
    assert content(both["kir"].reads) == content(
        recruited({"fq1": folder / "interleaved.fq"}).reads
    )
    assert len(both["other"].reads) == pytest.approx(8 * 20_000 / 300, rel=0.15)


def test_diverged_repeats_and_hidden_haplotypes_bait_nothing(tmp_path):
    random = np.random.default_rng(0)
    repeats = np.tile(CODES["H01"][8000:8300], 200)
    repeats[random.random(len(repeats)) < 0.1] ^= 2
    private = random_dna(5000, 7)
    write_fastq([reads_of(repeats, private)], tmp_path / "reads.fq")
    index = index_panel({"H01": CODES["H01"], "hidden": np.r_[CODES["H01"], private]}, 150)
    caught = [
        len(by_locus({"kir": index}, [{"fq1": tmp_path / "reads.fq"}], exclude=hidden)["kir"].reads)
        for hidden in ([], ["hidden"])
    ]
    assert caught[0] >= 245 and caught[1] <= 3


def test_extreme_depth_is_thinned_whatever_the_order(tmp_path):
    reads = reads_of("H01", coverage=100)
    write_fastq([reads], tmp_path / "a.fq")
    write_fastq([reads.take(np.arange(len(reads))[::-1])], tmp_path / "b.fq")
    first, second = (recruited({"fq1": tmp_path / name}, max_depth=20) for name in ("a.fq", "b.fq"))
    assert content(first.reads) == content(second.reads)
    assert len(first.reads) == pytest.approx(first.kept_share * len(reads), rel=0.06)
    assert 0.14 < first.kept_share < 0.25
