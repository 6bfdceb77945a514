"""Bowtie2 as a mapper: its input files, its command lines and its SAM output.

It indexes the panel's distinct stretches and reports all hits of each mate. Pairing is left to
`mapping.pairing`, so both mappers' hits are paired by one rule.
"""

import logging
import subprocess
import tempfile
from array import array
from pathlib import Path

import numpy as np

from genarch.dna import decode
from genarch.errors import InputError
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.text import PathLike
from genarch.mapping.placements import Placements
from genarch.panel.stretches import BAND, Stretches
from genarch.reads import Ragged, Reads, offsets_of

_INDEX = "stretches"
_REVERSE = 16

log = logging.getLogger(__name__)


def build_index(stretches: Stretches, folder: PathLike) -> None:
    write_fasta(Path(folder) / f"{_INDEX}.fa", [Record(_INDEX, decode(stretches.text))])
    command = ["bowtie2-build", "--quiet", "--offrate", "1", f"{_INDEX}.fa", _INDEX]
    finished = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    _check(command, finished.returncode, finished.stderr)


def map_reads(stretches: Stretches, index: PathLike, reads: Reads, threads: int) -> Placements:
    command = ["bowtie2", "-a", "--end-to-end", "--reorder", "--threads", str(threads)]
    command += [
        "--no-head",
        "--no-unal",
        "--omit-sec-seq",
        "-x",
        f"index/{_INDEX}",
        "-U",
        "mates.fq",
    ]
    found = array("i")
    # Bowtie2's wrapper hands its arguments to a shell, so it gets only names of our own.
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as messages:
        (Path(folder) / "index").symlink_to(Path(index).absolute())
        write_fastq([_numbered_mates(reads)], Path(folder) / "mates.fq")
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=messages) as run:
            for line in run.stdout or ():
                row, flag, _, position, *_, score, _ = line.split(b"\t", 12)
                strand = 2 * int(row) + bool(int(flag) & _REVERSE)
                found.extend((strand, int(position) - 1, -int(score.removeprefix(b"AS:i:"))))
        messages.seek(0)
        _check(command, run.returncode, messages.read())
    hits = np.array(found, dtype=np.int32).reshape(-1, 3)
    owners = stretches.stretch_at[np.maximum(hits[:, 1] - BAND, 0)]
    return Placements.from_hits(stretches, reads, np.column_stack([owners, hits])[owners >= 0])


def _numbered_mates(reads: Reads) -> Reads:
    """Each mate as a single read, named by its row."""
    rows = np.flatnonzero(reads.bases.lengths)
    offsets = offsets_of(np.column_stack([reads.bases.lengths[rows], 0 * rows]).ravel())
    names = Ragged.of([b"%d" % row for row in rows.tolist()])
    return Reads(names, Ragged(reads.bases.data, offsets), Ragged(reads.qualities.data, offsets))


def _check(command: list[str], status: int, messages: str) -> None:
    log.info("%s\n%s", " ".join(command), messages)
    if status:
        raise InputError(
            f"{command[0]} failed: {messages.strip()[-300:]}. Check its installation, or set "
            "`mapper: builtin`."
        )
