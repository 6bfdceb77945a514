"""What can be known to be wrong with a locus before any job starts."""

from genarch.formats.panel_tables import read_genes, read_segments, read_structures
from genarch.formats.sequences import require_sequences
from genarch.stages.panels.gathering import read_panel
from genarch.stages.panels.settings import Config, LocusEntry


def check(config: Config) -> None:
    for entry in config.loci.values():
        lengths = haplotype_lengths(entry)
        for path, read in (
            (entry.haplotypes, read_structures),
            (entry.genes, read_genes),
            (entry.segments, read_segments),
        ):
            if path is not None:
                read(path, lengths)
        for path in entry.searched_files:
            require_sequences(path)


def haplotype_lengths(entry: LocusEntry) -> dict[str, int]:
    if entry.panel is None:
        return dict.fromkeys(entry.accessions or (), 1 << 60)  # unknown until they are downloaded
    return {record.name: len(record.sequence) for record in read_panel(entry.panel)}
