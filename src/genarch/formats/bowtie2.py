"""Bowtie2's files and command lines.

Its wrapper hands arguments to a shell and splits them at commas, so it sees only names of our own.
"""

import logging
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from genarch.errors import InputError
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.text import PathLike
from genarch.sequence.reads import Reads

log = logging.getLogger(__name__)


def build_index(index: Path, records: Iterable[Record], *options: str) -> None:
    """`index` is a folder, and in it the stem of the index's files."""
    write_fasta(index.with_suffix(".fa"), records)
    command = ["bowtie2-build", "--quiet", *options, f"{index.name}.fa", index.name]
    log.info("%s", b"".join(_output(command, index.parent)).decode(errors="replace"))


def align(index: Path, batches: Iterable[Reads], threads: int, *options: str) -> Iterator[bytes]:
    """SAM lines for each mate by itself, in the reads' order."""
    # The reads may be too large for the system's scratch space.
    with tempfile.TemporaryDirectory(dir=index.parent.parent) as folder:
        Path(folder, "index").symlink_to(index.parent.absolute())
        write_fastq(batches, Path(folder, "mates.fq"))
        command = ["bowtie2", *options, "--reorder", "--threads", str(threads)]
        yield from _output([*command, "-x", f"index/{index.name}", "-U", "mates.fq"], folder)


def _output(command: list[str], folder: PathLike) -> Iterator[bytes]:
    with tempfile.TemporaryFile("w+") as file:
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=file) as run:
            yield from run.stdout or ()
        file.seek(0)
        messages = file.read()
    log.info("%s\n%s", " ".join(command), messages)
    if run.returncode:
        raise InputError(
            f"{command[0]} failed: {messages.strip()[-300:]}. Check its installation, or set "
            "`mapper: builtin`."
        )
