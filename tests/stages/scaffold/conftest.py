import pytest

from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, write_fasta
from genarch.sequence.dna import reverse_complement
from tests.scaffold.genomes import random_dna
from tests.stages.scaffold.steps import GENOME, READS, run


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("it's, $odd")
    write_fastq([READS], folder / "1.fq.gz", folder / "2.fq.gz")
    return {"fq1": str(folder / "1.fq.gz"), "fq2": str(folder / "2.fq.gz")}


@pytest.fixture(scope="session")
def assembled(tmp_path_factory, library):
    return run(tmp_path_factory.mktemp("assembled"), libraries=[library])


@pytest.fixture(scope="session")
def gapped(tmp_path_factory, library):
    folder = tmp_path_factory.mktemp("gapped")
    records = [
        Record('="a\\', GENOME[:3000]),
        Record("<b>", reverse_complement(GENOME[3100:])),
        Record("stray", random_dna(300, 1)),
    ]
    write_fasta(folder / "own.fa", records)
    return run(folder, libraries=[library], contigs=str(folder / "own.fa"))
