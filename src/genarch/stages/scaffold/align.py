"""Align a library to the contigs with Bowtie2, each mate by itself."""

from pathlib import Path
from tempfile import TemporaryDirectory

from genarch.formats import bowtie2
from genarch.formats.sequences import iter_sequences
from genarch.formats.text import PathLike, replacing
from genarch.stages.scaffold.settings import Source
from genarch.stages.scaffold.sources import iter_library


def align_library(source: Source, contigs: PathLike, output: PathLike, threads: int) -> None:
    with replacing(output) as sam, TemporaryDirectory(dir=sam.parent) as folder:
        index = Path(folder, "contigs")
        bowtie2.build_index(index, iter_sequences(contigs), "--threads", str(threads))
        with sam.open("wb") as file:
            file.writelines(bowtie2.align(index, iter_library(source), threads))
