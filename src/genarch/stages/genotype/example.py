"""The example's haplotype panel, with its structures and genes."""

from pathlib import Path

from genarch.formats.sequences import Record, write_fasta
from genarch.formats.tables import write_table
from genarch.sequence.dna import decode
from genarch.simulate.panel import synthetic_panel

_SEED = 2012


def write(directory: Path) -> None:
    panel = synthetic_panel(_SEED)
    write_fasta(
        directory / "panel.fa", (Record(h.name, decode(h.codes), "synthetic") for h in panel)
    )
    structures = [(h.name, h.structure) for h in panel]
    write_table(directory / "haplotypes.tsv", ["haplotype", "structure"], structures)
    genes = [(h.name, *gene) for h in panel for gene in h.genes]
    write_table(directory / "genes.tsv", ["haplotype", "gene", "start", "end"], genes)
