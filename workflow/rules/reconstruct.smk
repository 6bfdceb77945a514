# In: each sample's call and reads. Out: results/reconstruct/{locus}/{sample}/.

from genarch.stages.reconstruct.jobs import reconstruction

reconstructions = cohort.paths("results/reconstruct/{locus}/{sample}/summary.json")
if settings["reconstruct"]["enabled"]:
    reported += reconstructions


rule reconstruct:
    input:
        reconstructions,


rule reconstruct_sample:
    input:
        unpack(cohort.locus_tables),
        panel=rules.call_genotype.input.panel,
        recruited=rules.call_genotype.input.recruited,
        placements=rules.call_genotype.input.placements,
        call=rules.call_genotype.output.call,
        called="results/genotype/{locus}/{sample}/haplotypes.fa",
        called_genes="results/genotype/{locus}/{sample}/genes.tsv",
        reads=cohort.read_files,
        simulated=cohort.simulated_reads,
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
        settings=lambda wildcards: reconstruction(cohort, wildcards),
        code=code_of("reconstruct_sample"),
    script:
        "../../scripts/reconstruct_sample.py"
