"""The stage's own tests that locate contigs, again with the built-in locator."""

import sys

import numpy as np
import pytest

from genarch.age.kmer_locator import KmerLocator
from genarch.sequence.dna import reverse_complement
from tests.stages.breakpoints.runs import GENOME
from tests.stages.breakpoints.test_jobs import (  # noqa: F401 (pytest collects them)
    test_a_candidate_supplies_a_flank_too_short_to_map,
    test_a_long_contig_gives_each_of_its_events_and_normalised_records,
    test_a_long_named_read_is_aligned_at_its_own_candidate,
    test_a_wrong_candidate_does_not_hide_the_event_beside_it,
    test_every_contig_gets_a_reason,
    test_megabase_events_need_only_the_ends_of_the_window,
    test_noisy_reads_make_one_record_and_the_same_bytes_in_any_batches,
)


@pytest.fixture(autouse=True)
def without_mappy(monkeypatch):
    monkeypatch.setitem(sys.modules, "mappy", None)


def test_pieces_stay_on_one_sequence_and_their_cigars_span_them():
    locator = KmerLocator({"a": GENOME[:2000], "n": "N" * 50, "s": "AC", "b": GENOME[2000:4000]})
    contig = reverse_complement(GENOME[1000:1400] + GENOME[1500:3000])
    a, b = sorted(locator.pieces(contig))
    assert (a.chrom, a.reverse, b.chrom, b.reverse) == ("a", True, "b", True)
    assert np.allclose([a[1:5], b[1:5]], [[1000, 2000, 1000, 1900], [0, 1000, 0, 1000]], atol=30)
    assert [length for length, operation in a.cigar if operation] == [100]
    assert sum(length for length, _ in a.cigar) == a.end - a.start
    assert locator.pieces("ACGT") == locator.pieces("N" * 100) == []
