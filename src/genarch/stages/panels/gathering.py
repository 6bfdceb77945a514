"""A locus's haplotypes as one checked FASTA file, from the user's panel or from NCBI."""

from collections.abc import Sequence

from genarch.errors import InputError
from genarch.formats.ncbi import download
from genarch.formats.sequences import Record, iter_sequences, write_fasta
from genarch.formats.text import PathLike
from genarch.stages.panels.settings import Ncbi

MAX_HAPLOTYPES = 5000
MAX_PANEL_BASES = 1_000_000_000
_AMBIGUOUS = b"RYKMSWBDHV"


def read_panel(path: PathLike) -> list[Record]:
    records, bases = [], 0
    for name, sequence, description in iter_sequences(path):
        letters = sequence.upper()
        _require_dna(f"{path}: '{name}'", letters.encode())
        records.append(Record(name, letters, description))
        bases += len(letters)
        if len(records) > MAX_HAPLOTYPES or bases > MAX_PANEL_BASES:
            raise InputError(
                f"{path}: over the limit of {MAX_HAPLOTYPES:,} haplotypes or {MAX_PANEL_BASES:,} "
                "bases. A panel holds one locus, not whole genomes."
            )
    return records


def _require_dna(record: str, letters: bytes) -> None:
    known = letters.translate(None, b"NX")
    if not known:
        raise InputError(f"{record} has no known base. Remove the record.")
    if 2 * len(others := known.translate(None, b"ACGTU")) > len(known):
        raise InputError(f"{record} is protein. A panel is DNA: use genomic records.")
    if strays := others.translate(None, _AMBIGUOUS):
        raise InputError(f"{record} has the letter {chr(strays[0])}. A panel is DNA.")


def copy_panel(panel: PathLike, output: PathLike) -> None:
    write_fasta(output, read_panel(panel))


def download_panel(accessions: Sequence[str], ncbi: Ncbi, output: PathLike) -> None:
    write_fasta(output, download(accessions, ncbi.url, ncbi.retries))
