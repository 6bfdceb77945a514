# In: each sample's call and reads. Out: results/reconstructions.tsv and results/reconstruct/.

from genarch.stages.reconstruct.jobs import reconstructing

reconstructions = cohort.paths("results/reconstruct/{locus}/{sample}/summary.json")
reconstruction_table = ["results/reconstructions.tsv"] if reconstructions else []
if configs["reconstruct"].runs:
    reported += reconstruction_table + reconstructions


rule reconstruct:
    input:
        reconstruction_table,
        reconstructions,


rule reconstruct_sample:
    input:
        **rules.call_genotype.input,
        call=rules.call_genotype.output.call,
        called=multiext("results/genotype/{locus}/{sample}/", "haplotypes.fa", "genes.tsv"),
        reads=lambda wildcards: cohort.source(wildcards.sample).files,
    output:
        summary="results/reconstruct/{locus}/{sample}/summary.json",
        haplotypes=report(
            "results/reconstruct/{locus}/{sample}/haplotypes.fa",
            caption="../report/reconstruction.rst",
            category="Reconstructions",
            subcategory="{locus}",
            labels={"sample": "{sample}"},
        ),
        others=expand(
            "results/reconstruct/{{locus}}/{{sample}}/{file}",
            file=[
                "changes.vcf.gz",
                "changes.vcf.gz.tbi",
                "genes.tsv",
                "annotation.tsv",
                "unresolved.tsv",
                "unphased.tsv",
                "coverage.tsv",
            ],
        ),
    log:
        "logs/reconstruct/{locus}/{sample}.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1500, per_input_mb=30, most=8000),
        runtime=growing(20, per_input_mb=0.01),
    params:
        settings=lambda wildcards: plain(
            reconstructing(cohort, configs["reconstruct"].reconstruct, **wildcards)
        ),
        code=code_of("reconstruct_sample"),
    script:
        "../../scripts/reconstruct_sample.py"


rule collect_reconstructions:
    input:
        reconstructions,
    output:
        report(
            "results/reconstructions.tsv",
            caption="../report/reconstructions.rst",
            category="Reconstructions",
        ),
    log:
        "logs/reconstruct/collect.log",
    localrule: True
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500, per_input_mb=20),
        runtime=growing(10),
    params:
        order=lambda _: reconstructions,
        code=code_of("collect_reconstructions"),
    script:
        "../../scripts/collect_reconstructions.py"
