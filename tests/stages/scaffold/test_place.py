import json
import subprocess

import pytest

from genarch.errors import InputError
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, write_fasta
from genarch.stages.scaffold.place import align_library
from genarch.stages.scaffold.settings import Source
from tests.stages.scaffold.steps import GENOME, READS, run, sequences


def test_alignments_by_mate_or_paired_and_sorted(assembled, library, tmp_path, tool):
    contigs = assembled / "contigs.fa"
    align_library(Source(**library), contigs, tmp_path / "single.sam", 1)
    write_fastq([READS], tmp_path / "1.fq", tmp_path / "2.fq")
    for command in (
        [tool("bowtie2-build"), contigs, "index"],
        [tool("bowtie2"), "--local", "-x", "index", "-1", "1.fq", "-2", "2.fq", "-S", "paired.sam"],
        [tool("samtools"), "sort", "-o", "paired.bam", "paired.sam"],
    ):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for file in ("single.sam", "paired.bam"):
        libraries = [{"alignments": str(tmp_path / file)}]
        again = run(tmp_path, libraries=libraries, contigs=str(assembled / "contigs.gfa"))
        assert sequences(again / "hap1.fa") == sequences(assembled / "hap1.fa")
        insert = json.loads((again / "summary.json").read_text())["libraries"]["library1"]["insert"]
        assert insert["mean"] == pytest.approx(400, abs=10)
    write_fasta(tmp_path / "other.fa", [Record("other", GENOME)])
    with pytest.raises(InputError, match="not among the contigs"):
        run(tmp_path, libraries=libraries, contigs=str(tmp_path / "other.fa"))
