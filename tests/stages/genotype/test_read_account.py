from dataclasses import replace

import numpy as np

from genarch.config.samples import Lane
from genarch.stages.genotype import archives
from genarch.stages.genotype.read_account import read_account
from genarch.stages.genotype.summary import described
from tests.aligned import sam_rows, write_indexed
from tests.genotyping import random_dna, reads_of
from tests.stages.genotype.samples import TRUTH, called, fastq_lane, pairs_of

READS = reads_of(*TRUTH, coverage=5)
PAIRS = pairs_of(READS)


def account_of(*lanes, **options):
    call, placed = called(*lanes, **options)
    account = read_account(call, placed.recruited)
    assert account["read"] == sum(account["not_recruited"].values()) + account["recruited"]
    assert account["recruited"] == sum(account["dropped"].values()) + account["used"]
    return account


def test_each_read_of_a_fastq_file_is_counted_under_its_reason(tmp_path):
    base = account_of(fastq_lane(tmp_path, PAIRS))
    foreign = [(random_dna(150, seed), random_dna(150, seed + 99)) for seed in range(7)]
    broken = [(PAIRS[i][0], random_dna(150, i)) for i in range(300, 303)]
    stubs = [(PAIRS[400][0][:0], PAIRS[400][1]), (PAIRS[401][0], PAIRS[401][1][:30])]
    account = account_of(fastq_lane(tmp_path, PAIRS + foreign + broken + stubs + PAIRS[500:505]))

    def more(key):
        grown = {reason: n - base[key].get(reason, 0) for reason, n in account[key].items()}
        return {reason: n for reason, n in grown.items() if n}

    assert account["read"] == 2 * (len(PAIRS) + 17)
    assert more("not_recruited") == {"too_short": 1, "not_of_locus": 14}
    assert more("dropped") == {"too_short": 1, "unflagged_duplicate": 10, "fits_no_haplotype": 6}
    assert account["used"] == base["used"] + 2
    assert f"{account['read']:,} reads were read" in described(account)


def test_flags_and_thinning_are_counted_with_or_without_a_call(tmp_path):
    rows = sam_rows(READS)
    flags = [256, 2048, 512, 1024, 1024, 1024, 1024 + 256]
    flagged = [[f"x{i}", 99 + flag, *rows[0][2:]] for i, flag in enumerate(flags)]
    lane = Lane(alignments=write_indexed(tmp_path / "a.bam", rows + flagged))
    for max_depth in (1, 5):
        account = account_of(lane, regions=["chr19"], max_depth=max_depth)
        account["not_recruited"].pop("not_of_locus", None)
        assert account["read"] == len(rows) + len(flags)
        assert account["not_recruited"] == {"secondary": 3, "qc_fail": 1, "duplicate_flag": 3}
        assert account["dropped"]["thinned"] > len(rows) * (0.9 - max_depth / 10)


def test_the_counts_are_stored_and_a_file_without_them_still_opens(tmp_path):
    lane = Lane(alignments=write_indexed(tmp_path / "a.bam", sam_rows(READS)))
    call, placed = called(lane, regions=["chr19:1-110000"])
    path, recruited = tmp_path / "reads.npz", placed.recruited
    archives.write_recruited(path, {"kir": recruited})
    stored = archives.read_recruited(path, "kir")
    assert recruited.tally.clues and replace(stored, reads=None) == replace(recruited, reads=None)
    arrays = archives.READS.read(path)
    archives.READS.write(path, {name: a for name, a in arrays.items() if "notes" not in name})
    old = archives.read_recruited(path, "kir")
    assert np.array_equal(old.reads.bases.data, recruited.reads.bases.data)
    assert read_account(call, old) is None
