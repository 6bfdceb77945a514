"""Two annotated species that differ by an inversion, a translocation, a copy and some losses."""

from pathlib import Path

import numpy as np

from genarch.formats.sequences import Record, write_fasta
from genarch.formats.text import writing
from genarch.sequence.dna import decode
from genarch.simulate.coding import Chromosome, chromosome, diverged, random_genes

_SEED = 2007


def write(directory: Path) -> None:
    random = np.random.default_rng(_SEED)
    genes = random_genes(40, random)
    kin = [diverged(gene, random.uniform(0.55, 0.9), random) for gene in genes]
    inversion = [gene.inverted() for gene in reversed(kin[8:16])]
    copy = diverged(kin[3], 0.8, random)._replace(name="g04b")
    species = {
        "species_a": [genes[:24], genes[24:]],
        "species_b": [kin[:8] + inversion + kin[32:], [*kin[24:30], copy, *kin[16:24]]],
    }
    for name, lists in species.items():
        laid_out = {f"chr{n}": chromosome(order, random) for n, order in enumerate(lists, 1)}
        _write_species(directory / name, laid_out)


def _write_species(stem: Path, chromosomes: dict[str, Chromosome]) -> None:
    records = (Record(name, decode(c.bases), "synthetic") for name, c in chromosomes.items())
    write_fasta(stem.with_suffix(".fa"), records)
    with writing(stem.with_suffix(".gff3")) as file:
        file.write("##gff-version 3\n")
        for name, (_, genes) in chromosomes.items():
            for gene, (start, end, strand) in genes.items():
                file.write(f"{name}\t.\tCDS\t{start + 1}\t{end}\t.\t{strand}\t0\tID={gene}\n")
