"""The stage's jobs in one process. Arguments: PANEL FQ1 FQ2 FOLDER [HIDDEN HAPLOTYPE...]"""

import sys
from pathlib import Path

from benchmarks.jobs import Jobs
from genarch.config.samples import Lane
from genarch.stages.genotype.indexing import write_index
from genarch.stages.genotype.settings import Genotyping
from genarch.stages.panels.settings import LocusEntry

fasta, fq1, fq2, folder, *exclude = sys.argv[1:]
index = Path(folder, "index.npz")
write_index(fasta, [], Genotyping.max_read_length, index, Path(folder, "shared.tsv"))
Jobs(index, LocusEntry(), (Lane(fq1, fq2),), Path(folder), tuple(exclude)).genotype()
