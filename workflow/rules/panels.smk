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
        code=code_of("gather_panel"),
    script:
        "../../scripts/gather_panel.py"
