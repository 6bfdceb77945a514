"""Small genomes of protein-coding genes, whose relatives' true gene pairs are known."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from Bio.Data import CodonTable
from numpy.random import Generator

from genarch.sequence.dna import Codes, encode, reverse_complement_codes

_MEANING = CodonTable.standard_dna_table.forward_table
_SENSE_CODONS = np.array([encode(codon) for codon in _MEANING])
_SYNONYMS = [[i for i, b in enumerate(_MEANING.values()) if a == b] for a in _MEANING.values()]


class Gene(NamedTuple):
    name: str
    codons: Codes  # a row of three bases for each residue
    strand: str = "+"

    def inverted(self) -> "Gene":
        return self._replace(strand="-" if self.strand == "+" else "+")


class Chromosome(NamedTuple):
    bases: Codes
    genes: dict[str, tuple[int, int, str]]  # start, end and strand, with the stop codon


def random_genes(count: int, random: Generator) -> list[Gene]:
    return [
        Gene(f"g{n:02}", random.choice(_SENSE_CODONS, random.integers(120, 500)), "+-"[side])
        for n, side in enumerate(random.integers(0, 2, count), 1)
    ]


def diverged(gene: Gene, identity: float, random: Generator, indels: int = 1) -> Gene:
    """Redraws the silent sites, replaces some residues, and inserts or deletes a few codons."""
    number = {codon.tobytes(): i for i, codon in enumerate(_SENSE_CODONS)}
    synonyms = (_SYNONYMS[number[codon.tobytes()]] for codon in gene.codons)
    codons = _SENSE_CODONS[[choices[random.integers(len(choices))] for choices in synonyms]]
    replaced = random.random(len(codons)) > identity
    codons[replaced] = random.choice(_SENSE_CODONS, replaced.sum())
    for _ in range(indels):
        at, removed, added = random.integers(30, len(codons) - 30), *random.integers(0, 6, 2)
        inserted = random.choice(_SENSE_CODONS, added)
        codons = np.concatenate((codons[:at], inserted, codons[at + removed :]))
    return gene._replace(codons=codons)


def chromosome(genes: Sequence[Gene], random: Generator) -> Chromosome:
    """The genes in order, with random DNA around them."""
    parts, places = [random.integers(0, 4, 200, dtype=np.uint8)], {}
    position = len(parts[0])
    for name, codons, strand in genes:
        coding = np.concatenate((encode("ATG"), codons.ravel(), encode("TAA")))
        spacer = random.integers(0, 4, random.integers(50, 400), dtype=np.uint8)
        parts += [coding if strand == "+" else reverse_complement_codes(coding), spacer]
        places[name] = position, position + len(coding), strand
        position += len(coding) + len(spacer)
    return Chromosome(np.concatenate(parts), places)
