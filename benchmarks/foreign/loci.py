"""One-gene panels cut from whole regions, and the regions that reads are simulated from."""

from functools import cache
from pathlib import Path

import mappy

from benchmarks.measure import DATA
from genarch.formats.sequences import Record, iter_sequences, read_sequences
from genarch.sequence.dna import reverse_complement

HLA_GENES = ["A", "B", "C", "DRB1", "DQA1", "DQB1", "DPA1", "DPB1"]
RH = DATA / "rh"
_FLANK = 1000
_PROBES = 40


@cache
def regions(path: Path) -> dict[str, str]:
    """By `sample#haplotype`, or the whole name if it has no such parts."""
    return {"#".join(r.name.split("#")[:2]): r.sequence.upper() for r in iter_sequences(path)}


def mhc() -> dict[str, str]:
    return regions(DATA / "mhc" / "haplotypes.fa.gz")


def hla_panels() -> dict[str, list[Record]]:
    """Each gene with its flanks, from where the most alike of some of its alleles lies."""
    probes = {gene: _probes(gene) for gene in HLA_GENES}
    panels: dict[str, list[Record]] = {gene: [] for gene in HLA_GENES}
    for name, sequence in mhc().items():
        aligner = mappy.Aligner(seq=sequence, preset="asm20")
        for gene, alleles in probes.items():
            hits = [(hit, len(allele)) for allele in alleles for hit in aligner.map(allele)]
            hit, length = max(hits, key=lambda found: found[0].mlen / max(found[0].blen, found[1]))
            before, after = (hit.q_st, length - hit.q_en)[:: hit.strand]
            piece = sequence[hit.r_st - before - _FLANK : hit.r_en + after + _FLANK]
            panels[gene].append(
                Record(name, piece if hit.strand > 0 else reverse_complement(piece))
            )
    return panels


@cache
def hla_alleles(gene: str) -> list[tuple[str, str]]:
    [path] = (DATA / "alleles" / "hla").glob(f"{gene}_gen.*")
    return [(record.description.split()[0], record.sequence) for record in read_sequences(path)]


def _probes(gene: str) -> list[str]:
    """Long alleles, from all the gene's lineages."""
    lineages: dict[str, str] = {}
    for name, sequence in hla_alleles(gene):
        lineage = name.partition(":")[0]
        lineages[lineage] = max(lineages.get(lineage, ""), sequence, key=len)
    return sorted(lineages.values(), key=len)[-_PROBES:]
