# In: each locus's panel, or its accessions. Out: results/panels/{locus}/.

with reporting_errors():
    loci = by_path_name(settings["loci"])

downloads = {
    locus: {"accessions": entry["accessions"], **settings["ncbi"]}
    for locus, entry in loci.items()
    if "accessions" in entry
}


rule gather_panel:
    input:
        lambda wildcards: loci[wildcards.locus].get("panel", []),
    output:
        "results/panels/{locus}/panel.fa",
    log:
        "logs/panels/{locus}/gather.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500, per_input_mb=8),
        runtime=growing(20),
        ncbi_connections=lambda wildcards: int(wildcards.locus in downloads),
    params:
        download=lambda wildcards: downloads.get(wildcards.locus, {}),
        code=fingerprint("stages.panel_sequences"),
    script:
        "../../scripts/gather_panel.py"


rule index_panel:
    input:
        "results/panels/{locus}/panel.fa",
    output:
        panel="results/panels/{locus}/index.npz",
        intervals="results/panels/{locus}/shared_interval.tsv",
    log:
        "logs/panels/{locus}/index.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(600, per_input_mb=12),
        runtime=growing(10, per_input_mb=0.05),
    params:
        read_length=settings["genotype"]["max_read_length"],
        code=fingerprint("stages.genotype.indexing"),
    script:
        "../../scripts/index_panel.py"


rule index_bowtie2:
    input:
        "results/panels/{locus}/index.npz",
    output:
        directory("results/panels/{locus}/bowtie2"),
    log:
        "logs/panels/{locus}/bowtie2.log",
    conda:
        "../../envs/bowtie2.yaml"
    threads: 1
    resources:
        mem_mb=growing(600, per_input_mb=6),
        runtime=growing(10, per_input_mb=0.1),
    params:
        code=fingerprint("stages.genotype.mapping"),
    script:
        "../../scripts/index_bowtie2.py"
