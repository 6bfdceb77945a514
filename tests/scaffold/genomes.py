"""Small diploid genomes and reads for the scaffold tests."""

import numpy as np

from genarch.scaffold.evaluation import Phased, TrueHaplotype, measure_sequences
from genarch.sequence.dna import decode, encode, reverse_complement
from genarch.sequence.reads import Ragged, Reads
from genarch.simulate.errors import illumina_errors
from genarch.simulate.reads import Library, simulate_reads
from genarch.simulate.settings import VariantRates
from genarch.simulate.variants import apply_variants, draw_variants


def random_dna(length, seed):
    return decode(np.random.default_rng(seed).integers(4, size=length, dtype=np.uint8))


def mutated(sequence, heterozygosity, seed=0):
    rates = VariantRates(heterozygosity, svs_per_mb=0)
    return apply_variants(sequence, draw_variants(sequence, rates, np.random.default_rng(seed)))


def with_snps(sequence, *positions):
    bases = list(sequence)
    for position in positions:
        bases[position] = reverse_complement(bases[position])
    return "".join(bases)


def ragged(sequences):
    return Ragged.of([encode(sequence) for sequence in sequences])


def sequenced(sequences, insert=400, coverage=30, length=100, errors=False, seed=0):
    """`coverage` is of each sequence."""
    library = Library(
        coverage=coverage,
        read_length=length,
        insert_mean=insert,
        insert_sd=insert / 10,
        errors=illumina_errors() if errors else None,
    )
    named = [(f"h{number}", encode(sequence)) for number, sequence in enumerate(sequences)]
    return Reads.concatenate(list(simulate_reads(named, library, [seed, insert])))


def facing_apart(bases):
    return ragged(reverse_complement(decode(bases[row])) for row in range(len(bases)))


def canonical(sequence):
    return min(sequence, reverse_complement(sequence))


def occurs(sequence, genome):
    return sequence in genome or reverse_complement(sequence) in genome


def measured(result, first, second):
    phased = [
        [
            Phased(each.sequence, [block[:2] for block in each.blocks])
            for each in scaffold.haplotypes
        ]
        for scaffold in result.scaffolds
    ]
    return measure_sequences(phased, [TrueHaplotype([first]), TrueHaplotype([second])])
