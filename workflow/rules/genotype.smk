# In: panel indexes and recruited reads. Out: results/genotypes.tsv and results/genotype/.

if cohort.samples:
    settings["genotype"]["mapper"] = run_mapper(settings["genotype"]["mapper"], workflow)

cohort_tables = ["results/genotypes.tsv", "results/gene_copies.tsv"] if cohort.samples else []
reported += cohort_tables


rule genotype:
    input:
        cohort_tables,


rule map_builtin:
    input:
        panel="results/panels/{locus}/index.npz",
        recruited="results/reads/{sample}/recruited.npz",
    output:
        "results/placements/{locus}/{sample}.builtin.npz",
    log:
        "logs/genotype/{locus}/{sample}/map_builtin.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 2
    resources:
        mem_mb=growing(1000, per_input_mb=30, most=8000),
        runtime=growing(10, per_input_mb=0.1),
    params:
        locus=lambda wildcards: user_name(wildcards.locus),
        code=fingerprint("stages.genotype.mapping"),
    script:
        "../../scripts/map_reads.py"


rule map_bowtie2:
    input:
        panel="results/panels/{locus}/index.npz",
        recruited="results/reads/{sample}/recruited.npz",
        bowtie2="results/panels/{locus}/bowtie2",
    output:
        "results/placements/{locus}/{sample}.bowtie2.npz",
    log:
        "logs/genotype/{locus}/{sample}/map_bowtie2.log",
    conda:
        "../../envs/bowtie2.yaml"
    threads: 4
    resources:
        mem_mb=growing(1000, per_input_mb=30, most=8000),
        runtime=growing(30, per_input_mb=2),
    params:
        locus=lambda wildcards: user_name(wildcards.locus),
        code=fingerprint("stages.genotype.mapping"),
    script:
        "../../scripts/map_reads.py"


rule call_genotype:
    input:
        unpack(cohort.locus_tables),
        panel="results/panels/{locus}/index.npz",
        recruited="results/reads/{sample}/recruited.npz",
        placements=f"results/placements/{{locus}}/{{sample}}.{settings['genotype']['mapper']}.npz",
    output:
        call="results/genotype/{locus}/{sample}/call.json",
        ranking=report(
            "results/genotype/{locus}/{sample}/ranking.tsv",
            caption="../report/ranking.rst",
            category="Genotypes",
            subcategory="{locus}",
            labels={"sample": "{sample}"},
        ),
        others=expand(
            "results/genotype/{{locus}}/{{sample}}/{file}",
            file=[
                "genes.tsv",
                "coverage.tsv",
                "misfits.tsv",
                "haplotypes.fa",
                "assigned.bam",
                "assigned.bam.bai",
            ],
        ),
    log:
        "logs/genotype/{locus}/{sample}/call.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=30, most=16000),
        runtime=growing(15, per_input_mb=0.5),
    params:
        settings=cohort.scoring,
        code=fingerprint("stages.genotype.calling"),
    script:
        "../../scripts/call_genotype.py"


rule collect_genotypes:
    input:
        cohort.paths("results/genotype/{locus}/{sample}/call.json"),
    output:
        genotypes=report(
            "results/genotypes.tsv", caption="../report/genotypes.rst", category="Genotypes"
        ),
        gene_copies=report(
            "results/gene_copies.tsv", caption="../report/gene_copies.rst", category="Genotypes"
        ),
    log:
        "logs/genotype/collect.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500, per_input_mb=20),
        runtime=growing(10),
    params:
        order=lambda _: cohort.paths("{locus}/{sample}"),
        code=fingerprint("stages.genotype.collecting"),
    script:
        "../../scripts/collect_genotypes.py"
