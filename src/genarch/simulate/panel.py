"""A synthetic KIR-like panel: a tandem array of paralogous genes, in several structures.

Every gene descends from one ancestor and holds an open reading frame. Haplotypes join a
centromeric and a telomeric motif, take each block from one of a few allelic lineages, add private
variants, and are cut raggedly. One record stops short of the first gene.
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from genarch.sequence.dna import Codes, encode

_MOTIFS = {
    "cA": ["G1", "G2", "G3"],
    "cB": ["G1", "G4", "G5", "G6"],
    "tA": ["G7", "G8", "G11"],
    "tB": ["G7", "G9", "G5", "G10", "G11"],
}
_STRUCTURES = ["cA~tA"] * 4 + ["cB~tA"] * 2 + ["cA~tB"] * 2 + ["cB~tB"] * 2
_GENE, _SPACER, _FLANK, _CENTRE = 3300, 500, 4000, 5000
_FRAME = range(300, 2100)
_STOP_CODONS = [encode(codon) for codon in ("TAA", "TAG", "TGA")]
_LINEAGES = 3
_TRUNCATED = "H04"


@dataclass(frozen=True)
class SyntheticHaplotype:
    name: str
    structure: str
    codes: Codes
    genes: list[tuple[str, int, int]]


def synthetic_panel(seed: int) -> list[SyntheticHaplotype]:
    """The last haplotype is the first one's relative, with a 2 kb deletion that no other has."""
    random = np.random.default_rng(seed)
    lineages = _allelic_lineages(random)
    panel = []
    for number, structure in enumerate(_STRUCTURES, 1):
        centromeric, telomeric = structure.split("~")
        order = ["left", *_MOTIFS[centromeric], "centre", *_MOTIFS[telomeric], "right"]
        blocks = [(name, lineages[name][random.integers(_LINEAGES)]) for name in order]
        panel.append((f"H{number:02}", structure, blocks))
    deleted = [(n, np.delete(b, range(1500, 3500)) if n == "centre" else b) for n, b in panel[0][2]]
    panel.append((f"H{len(panel) + 1:02}", panel[0][1], deleted))
    return [_joined(name, structure, blocks, random) for name, structure, blocks in panel]


def _allelic_lineages(random: Generator) -> dict[str, list[Codes]]:
    ancestor = _random_bases(_GENE + _SPACER, random)
    ancestor[_FRAME.start : _FRAME.start + 3] = encode("ATG")
    ancestor[_FRAME.stop : _FRAME.stop + 3] = encode("TAA")
    genes = sorted({gene for motif in _MOTIFS.values() for gene in motif})
    # Two genes differ by the sum of their distances from the ancestor: 2% to 10%.
    distances = random.permutation(np.linspace(0.011, 0.05, len(genes)))
    blocks = {g: _mutated(ancestor, d, random) for g, d in zip(genes, distances, strict=True)}
    for name, length in (("left", _FLANK), ("centre", _CENTRE), ("right", _FLANK)):
        blocks[name] = _random_bases(length, random)
    return {
        name: [_with_small_indel(_mutated(block, 0.002, random), random) for _ in range(_LINEAGES)]
        for name, block in blocks.items()
    }


def _joined(
    name: str, structure: str, blocks: list[tuple[str, Codes]], random: Generator
) -> SyntheticHaplotype:
    parts = [_mutated(block, 0.0004, random) for _, block in blocks]
    start = len(parts[0]) + _GENE if name == _TRUNCATED else int(random.integers(_FLANK - 500))
    codes = np.concatenate(parts)[start : -1 - random.integers(_FLANK - 500)]
    offsets = np.cumsum([0, *map(len, parts[:-1])]) - start
    genes = [
        (gene, int(offset), int(offset) + _GENE)
        for (gene, _), offset in zip(blocks, offsets, strict=True)
        if gene.startswith("G") and offset >= 0
    ]
    return SyntheticHaplotype(name, structure, codes, genes)


def _random_bases(length: int, random: Generator) -> Codes:
    return random.integers(0, 4, length, dtype=np.uint8)


def _mutated(block: Codes, rate: float, random: Generator) -> Codes:
    """Substitutions that leave the reading frame open."""
    mutant = block.copy()
    sites = random.choice(len(block), round(rate * len(block)), replace=False)
    mutant[sites] = (mutant[sites] + random.integers(1, 4, len(sites))) % 4
    for end in (_FRAME.start, _FRAME.stop):
        mutant[end : end + 3] = block[end : end + 3]
    codons = mutant[_FRAME.start : _FRAME.stop].reshape(-1, 3)
    for stop in _STOP_CODONS:
        codons[(codons == stop).all(axis=1), 0] = encode("C")[0]
    return mutant


def _with_small_indel(block: Codes, random: Generator) -> Codes:
    at, size = random.integers(_FRAME.stop + 100, _GENE - 100), int(random.integers(1, 7))
    if random.random() < 0.5:
        return np.delete(block, range(at, at + size))
    return np.insert(block, at, _random_bases(size, random))
