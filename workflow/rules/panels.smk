# In: each locus's panel, or its accessions. Out: results/panels/{locus}/panel.fa.

loci = by_path_name(configs["panels"].loci)
downloads = {
    locus: {"accessions": list(entry.accessions), **plain(configs["panels"].ncbi)}
    for locus, entry in loci.items()
    if entry.accessions
}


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
