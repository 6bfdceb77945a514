"""The stage's jobs in one process. Arguments: PANEL FQ1 FQ2 FOLDER [HIDDEN HAPLOTYPE...]"""

import sys
from pathlib import Path

from genarch.stages.genotype.calling import call_sample
from genarch.stages.genotype.indexing import write_index
from genarch.stages.genotype.mapping import map_sample
from genarch.stages.genotype.recruiting import recruit_sample
from genarch.workflow.stages import complete_config

fasta, fq1, fq2, folder, *exclude = sys.argv[1:]
files = {name: Path(folder, f"{name}.npz") for name in ("panel", "recruited", "placements")}
settings = complete_config({"genotype": {"mapper": "builtin"}})["genotype"]
settings |= {"sample": "sample", "locus": "locus", "loci": ["locus"], "exclude": exclude}
settings |= {"lanes": [{"fq1": fq1, "fq2": fq2}], "regions": []}

write_index(fasta, settings["max_read_length"], files["panel"], Path(folder, "shared.tsv"))
recruit_sample([files["panel"]], None, settings, files["recruited"])
map_sample(files["panel"], files["recruited"], "locus", files["placements"], threads=1)
call_sample(files, settings, folder)
