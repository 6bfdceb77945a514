# In: each sample's call and reads. Out: results/reconstruct/{locus}/{sample}/.

from genarch.stages.reconstruct.jobs import reconstructing

reconstructions = cohort.paths("results/reconstruct/{locus}/{sample}/summary.json")
if configs["reconstruct"].runs:
    reported += reconstructions


rule reconstruct:
    input:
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
