# In: each locus's panel, or its accessions. Out: results/panels/{locus}/.

with reporting_errors():
    loci = by_path_name(settings["loci"])


def download_settings(wildcards):
    accessions = loci[wildcards.locus].get("accessions")
    return {"accessions": accessions, **settings["ncbi"]} if accessions else {}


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
        ncbi_connections=lambda wildcards: int("accessions" in loci[wildcards.locus]),
    params:
        download=download_settings,
        code=fingerprint("stages.panel_sequences"),
    script:
        "../../scripts/gather_panel.py"
