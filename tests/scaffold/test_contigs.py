from genarch.scaffold.contigs import Overlap, detect_overlaps, overlaps_of_any_length
from genarch.scaffold.unitigs import assemble
from genarch.sequence.dna import reverse_complement
from tests.scaffold.genomes import mutated, ragged, random_dna

GENOME = random_dna(5000, 4)


def test_the_one_overlap_length_of_unitigs_is_found():
    contigs = assemble([ragged([GENOME, mutated(GENOME, 0.02)])], 35, 1).contigs
    assert detect_overlaps(contigs.sequences) == contigs.overlaps != []


def test_unrelated_contigs_have_none():
    assert detect_overlaps([random_dna(300, seed) for seed in range(50)]) == []


def test_ragged_overlaps_leave_out_what_a_contig_between_explains():
    # 0 ----------
    # 1      -------
    # 2        ----------   reversed
    # 3                 ----------   by too little
    sequences = [
        GENOME[:300],
        GENOME[240:330],
        reverse_complement(GENOME[270:600]),
        GENOME[590:900],
    ]
    assert set(overlaps_of_any_length(sequences)) == {Overlap(0, 2, 60), Overlap(2, 5, 60)}
