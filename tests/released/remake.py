"""`python -m tests.released.remake CHECKOUT` packs the archive anew, from a checkout of e5225d3.

Remake it only to cover more of that commit. A later release gets an archive of its own.
"""

import os
import re
import sys
import tarfile
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tests.released.folder import ARCHIVE, Folder
from tests.released.inputs import write_inputs

CONFIG = """\
samples: config/samples.tsv
loci:
  toy: {panel: in/panel.fa, haplotypes: in/haplotypes.tsv, genes: in/genes.tsv}
genotype: {mapper: builtin}
simulation: {errors: in/haploid.cram, reference: in/haploid.fa}
reconstruct: {enabled: true}
breakpoints:
  toy: {reference: in/reference.fa, contigs: in/contigs.fa, candidates: in/calls.bed, batches: 2}
scaffolds:
  toy:
    simulate: {genome: in/genome.fa, heterozygosity: 0.01}
    libraries: [{coverage: 40, insert_size: 400, errors: false}]
    pair_status: true
comparisons:
  toy:
    target: {file: in/a.fa, annotation: in/a.gff3}
    query: {file: in/b.fa, annotation: in/b.gff3}
phylogenies:
  toy: {inputs: [{locus: toy}], enzyme: [HaeIII, AluI], compare_to: [in/panel.nwk]}
"""
SAMPLES = """\
sample,fq1,fq2,alignments,reference,simulate,exclude,loci,ploidy,coverage
paired,in/paired_1.fq,in/paired_2.fq,,,,,toy,,16
haploid,,,in/haploid.cram,in/haploid.fa,,,,1,
novel,,,,,H3+H5,H5,,2,24
""".replace(",", "\t").replace("+", ",")
# Not the rest of .snakemake, which names the machine.
PACKED = ["config", "in", "logs", "results", ".snakemake/metadata", "config.md"]
LAST_TIME = 1_700_000_000


def write(analysis):
    folder = analysis.folder
    write_inputs(folder / "in", Random(1))
    (folder / "config").mkdir()
    (folder / "config" / "config.yaml").write_text(CONFIG)
    (folder / "config" / "samples.tsv").write_text(SAMPLES)
    (folder / "config.md").write_text(analysis.python("genarch.workflow.reference").stdout)
    analysis.run()
    # The report's pictures would outweigh all else, and no job reads them.
    report = analysis.result("report.html")
    report.write_text(re.sub(r'"data:image/[^"]*"', '""', report.read_text()))


def pack(folder):
    """All times move back by one amount, as Snakemake stops at a file from the future."""
    shift = max(path.stat().st_mtime for path in folder.rglob("*")) - LAST_TIME

    def anonymous(member):
        owner = {"uid": 0, "gid": 0, "uname": "", "gname": ""}
        return member.replace(mtime=member.mtime - shift, **owner, deep=False)

    with tarfile.open(ARCHIVE, "w:xz") as archive:
        for name in PACKED:
            archive.add(folder / name, name, filter=anonymous)


if __name__ == "__main__":
    os.environ["PYTHONPATH"] = str(Path(sys.argv[1]).resolve() / "src")
    with TemporaryDirectory() as scratch:
        write(Folder(Path(scratch)))
        pack(Path(scratch))
