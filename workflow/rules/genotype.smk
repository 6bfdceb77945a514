# In: the panels and the sample sheet. Out: results/genotypes.tsv and results/genotype/.


from genarch.stages.genotype.cohort import Cohort, load_samples
from genarch.workflow.samples import faulty_samples

with reporting_errors():
    cohort = Cohort(settings, load_samples(settings))
    refused = faulty_samples(settings, cohort.samples) if workflow.is_main_process else {}

if cohort.samples:
    settings["genotype"]["mapper"] = run_mapper(settings["genotype"]["mapper"], workflow)

cohort_tables = ["results/genotypes.tsv", "results/gene_copies.tsv"] if cohort.samples else []
reported += cohort_tables


rule genotype:
    input:
        cohort_tables,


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
        code=code_of("index_panel"),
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
        code=code_of("index_bowtie2"),
    script:
        "../../scripts/index_bowtie2.py"


rule learn_errors:
    input:
        alignments=settings["simulation"]["errors"],
        reference=settings["simulation"].get("reference", []),
    output:
        "results/error_profile.json",
    log:
        "logs/learn_errors.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=1, most=4000),
        runtime=growing(30),
    params:
        code=code_of("learn_errors"),
    script:
        "../../scripts/learn_errors.py"


rule simulate_reads:
    input:
        panels=lambda wildcards: cohort.panel_files(wildcards, "panel.fa"),
        profile=cohort.error_profile,
    output:
        "results/reads/{sample}/simulated.fq.gz",
    log:
        "logs/reads/{sample}/simulate.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(700, per_input_mb=2),
        runtime=growing(20),
    params:
        settings=cohort.simulation,
        code=code_of("simulate_reads"),
    script:
        "../../scripts/simulate_reads.py"


rule recruit_reads:
    input:
        indexes=lambda wildcards: cohort.panel_files(wildcards, "index.npz"),
        reads=cohort.read_files,
        simulated=cohort.simulated_reads,
    output:
        "results/reads/{sample}/recruited.npz",
    log:
        "logs/reads/{sample}/recruit.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=2, most=4000),
        runtime=growing(10, per_input_mb=0.005),
    params:
        settings=cohort.recruitment,
        code=code_of("recruit_reads"),
    script:
        "../../scripts/recruit_reads.py"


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
        code=code_of("map_reads"),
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
        code=code_of("map_reads"),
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
        code=code_of("call_genotype"),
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
        code=code_of("collect_genotypes"),
    script:
        "../../scripts/collect_genotypes.py"
