# In: each locus's panel, or its accessions. Out: results/panels/{locus}/panel.fa, and paralogs.fa
# if it has a reference or decoys.

from genarch.stages.panels.jobs import paralog_files, search_names, searches

loci = by_path_name(configs["panels"].loci)
downloads = {
    locus: {"accessions": list(entry.accessions), **plain(configs["panels"].ncbi)}
    for locus, entry in loci.items()
    if entry.accessions
}
searched, search_of = searches(configs["panels"]), search_names(configs["panels"])
reported += [
    file for locus in configs["panels"].loci for file in paralog_files(configs["panels"], locus)
]


rule gather_panel:
    input:
        lambda wildcards: loci[wildcards.locus].panel or [],
    output:
        "results/panels/{locus}/panel.fa",
    log:
        "logs/panels/{locus}/gather.log",
    localrule: True  # a download needs the network that compute nodes often lack
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500, per_input_mb=8),
        runtime=growing(20),
        ncbi_connections=lambda wildcards: int(wildcards.locus in downloads),
    params:
        download=lambda wildcards: downloads.get(wildcards.locus, {}),
        code=code_of("gather_panel"),
    script:
        "../../scripts/gather_panel.py"


rule search_sequences:
    input:
        sequences=lambda wildcards: searched[wildcards.name].file,
        panels=lambda wildcards: searched[wildcards.name].panels,
    output:
        directory("results/searches/{name}"),
    log:
        "logs/searches/{name}.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(800, per_input_mb=12, most=7000),
        runtime=growing(10, per_input_mb=0.03),
    params:
        loci=lambda wildcards: searched[wildcards.name].loci,
        code=code_of("search_sequences"),
    script:
        "../../scripts/search_sequences.py"


rule choose_paralogs:
    input:
        panel=rules.gather_panel.output[0],
        searches=lambda wildcards: [
            f"results/searches/{search_of[file]}" for file in loci[wildcards.locus].searched_files
        ],
    output:
        fasta="results/panels/{locus}/paralogs.fa",
        table="results/panels/{locus}/paralogs.tsv",
    log:
        "logs/panels/{locus}/paralogs.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=8),
        runtime=growing(15, per_input_mb=0.1),
    params:
        files=lambda wildcards: {
            "reference": loci[wildcards.locus].reference,
            "decoys": list(loci[wildcards.locus].decoy_files),
        },
        code=code_of("choose_paralogs"),
    script:
        "../../scripts/choose_paralogs.py"
