"""What can be known to be wrong before any job starts."""

from genarch.errors import InputError
from genarch.formats.text import read_lines
from genarch.formats.variants import read_calls
from genarch.stages.breakpoints.settings import Config


def check(config: Config) -> None:
    for name, entry in config.breakpoints.items():
        for key, path in ("reference", entry.reference), ("contigs", entry.contigs):
            first = next((line.strip() for _, line in read_lines(path) if line.strip()), "")
            if not first.startswith((">", "@", "LOCUS", ";", "#")) or first.startswith("##file"):
                raise InputError(
                    f"{path}: not FASTA or FASTQ. Check `{key}` in breakpoints.{name}."
                )
        if entry.candidates is not None:
            read_calls(entry.candidates)
