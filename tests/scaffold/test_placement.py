from itertools import pairwise

import numpy as np
import pytest

from genarch.scaffold.contigs import Contigs
from genarch.scaffold.libraries import Insert, Library, estimate_insert
from genarch.scaffold.links import pair_links
from genarch.scaffold.pairs import STATUSES, pair_table
from genarch.scaffold.placement import ContigIndex
from genarch.scaffold.unitigs import assemble
from genarch.sequence.dna import reverse_complement
from tests.scaffold.genomes import facing_apart, mutated, ragged, random_dna, sequenced, with_snps

GENOME = random_dna(30_000, 1)


def contigs_of(*sequences):
    return Contigs([f"c{number}" for number in range(len(sequences))], list(sequences), [])


def library_on(contigs, bases, **stated):
    return Library(
        ContigIndex(contigs, bases.lengths.max()).place(bases), len(bases) // 2, **stated
    )


def test_a_read_is_placed_on_every_unitig_that_it_shares_a_kmer_with():
    haplotypes = [GENOME[:1500], mutated(GENOME[:1500], 0.04)]
    contigs = assemble([ragged(haplotypes)], 21, 1).contigs
    reads = [each[start : start + 100] for each in haplotypes for start in range(0, 1400, 37)]
    reads += map(reverse_complement, reads.copy())
    expected = {
        (number, node, at - i, len(read))
        for number, read in enumerate(reads)
        for node in range(2 * len(contigs))
        for i in range(len(read) - 20)
        if (at := contigs.oriented(node).find(read[i : i + 21])) >= 0
    }
    assert min(contigs.lengths) < 30
    assert sorted(map(tuple, ContigIndex(contigs).place(ragged(reads)).rows())) == sorted(expected)


def test_errors_are_borne_but_repeats_and_chance_seeds_are_not():
    contigs = contigs_of(GENOME[:500], GENOME[1000:1200], GENOME[1000:1200])
    reads = [with_snps(GENOME[100:200], 5, 90), GENOME[1050:1150], GENOME[:70] + GENOME[5000:5030]]
    assert ContigIndex(contigs).place(ragged(reads)).rows().tolist() == [[0, 0, 100, 100]]


@pytest.mark.parametrize(("insert", "orientation"), [(300, "fr"), (1000, "fr"), (1000, "rf")])
def test_inserts_are_estimated_even_if_most_contigs_are_shorter(insert, orientation):
    cuts = np.cumsum([0, *[600] * 20, *[1200] * 15])
    contigs = contigs_of(*(GENOME[a:b] for a, b in pairwise(cuts)))
    bases = sequenced([GENOME], insert).bases
    library = library_on(contigs, facing_apart(bases) if orientation == "rf" else bases)
    found = estimate_insert(library, contigs.lengths)
    assert found.orientation == orientation
    assert found.mean == pytest.approx(insert, rel=0.02)
    assert found.sd == pytest.approx(insert / 10, rel=0.2)


def test_a_stated_insert_stands_and_none_is_invented():
    contigs = contigs_of(GENOME[:200], GENOME[400:600])
    bases = sequenced([GENOME[:1000]], 500).bases
    assert estimate_insert(library_on(contigs, bases), contigs.lengths) is None
    stated = library_on(contigs, bases, insert_size=500)
    assert estimate_insert(stated, contigs.lengths) == Insert(500, 50, "fr")


def test_a_link_gives_orientation_and_gap():
    contigs = contigs_of(GENOME[:2000], reverse_complement(GENOME[2100:4000]))
    library = library_on(contigs, sequenced([GENOME[:4000]], 500).bases)
    links = pair_links(library, Insert(500, 50, "fr"), contigs.lengths)
    assert (links.source.tolist(), links.target.tolist()) == ([0, 2], [3, 1])
    assert links.gap[0] == pytest.approx(100, abs=20)
    assert links.support[0] > 30


def test_each_pair_gets_its_status():
    contigs = contigs_of(GENOME[:2000], GENOME[2100:4000], GENOME[5000:6000])
    starts = {
        "link": (1800, 2150),
        "same_contig": (100, 450),
        "misoriented": (450, 100),
        "repeat": (3800, 5000),
        "too_far": (100, 3000),
        "one_placed": (100, 9000),
        "unplaced": (8000, 9000),
    }
    reads = [
        read
        for a, b in starts.values()
        for read in (GENOME[a : a + 50], reverse_complement(GENOME[b : b + 50]))
    ]
    library, is_repeat = library_on(contigs, ragged(reads)), np.array([False, False, True])
    table = pair_table(library, Insert(400, 40, "fr"), contigs.lengths, is_repeat)
    assert [list(STATUSES)[status] for status in table.status] == list(starts)
    assert table.distance[:2].tolist() == [100, 400]
    assert (table.nodes[0].tolist(), table.starts[0].tolist()) == ([0, 3], [1800, 50])
