"""Align a library to the contigs with Bowtie2, each mate by itself."""

import logging
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from genarch.formats.reads import write_fastq
from genarch.formats.text import PathLike
from genarch.stages.scaffold.sources import iter_library
from genarch.workflow.config import Settings

log = logging.getLogger(__name__)


def align_library(library: Settings, contigs: PathLike, output: PathLike, threads: int) -> None:
    # Bowtie2 passes paths through a shell and splits them at commas, so it sees only fixed names.
    with TemporaryDirectory(dir=Path(output).parent) as folder:
        Path(folder, "contigs.fa").symlink_to(Path(contigs).resolve())
        write_fastq(iter_library(library), Path(folder, "reads.fq"))
        for command in (
            f"bowtie2-build --quiet --threads {threads} contigs.fa index",
            f"bowtie2 --reorder --threads {threads} -x index -U reads.fq -S reads.sam",
        ):
            finished = subprocess.run(command.split(), cwd=folder, capture_output=True, text=True)
            log.info("%s\n%s", command, finished.stderr)
            finished.check_returncode()
        Path(folder, "reads.sam").replace(output)
