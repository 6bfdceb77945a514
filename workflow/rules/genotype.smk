# In: the panels and the sample sheet. Out: results/genotypes.tsv and results/genotype/.


from dataclasses import replace

from genarch.stages.genotype.checks import faulty_samples
from genarch.stages.genotype.jobs import LEARNED_ERRORS, Cohort, load_samples
from genarch.stages.panels.jobs import paralog_files
from genarch.workflow.failures import stop_unless_keeping_going

genotyping = configs["genotype"]
samples = load_samples(genotyping)
refused = faulty_samples(genotyping, samples) if workflow.is_main_process else {}
# A refused sample loses its lanes, or a missing file would stop every job.
samples |= {name: replace(samples[name], lanes=(), simulate=()) for name in refused}
if samples:  # run.yaml records what `auto` meant
    settings["genotype"]["mapper"] = run_mapper(genotyping.genotype.mapper, workflow)
cohort = Cohort(genotyping, samples, settings["genotype"]["mapper"])

calls = cohort.paths("results/genotype/{locus}/{sample}/call.json")
cohort_tables = (
    expand("results/{name}.tsv", name=["genotypes", "gene_copies", "warnings"]) if samples else []
)
reported += cohort_tables + calls


rule genotype:
    input:
        cohort_tables,


rule index_panel:
    input:
        panel=rules.gather_panel.output[0],
        paralogs=lambda wildcards: paralog_files(genotyping, user_name(wildcards.locus)),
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
        read_length=genotyping.genotype.max_read_length,
        code=code_of("index_panel"),
    script:
        "../../scripts/index_panel.py"


rule index_bowtie2:
    input:
        rules.index_panel.output.panel,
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
        alignments=genotyping.simulation.errors,
        reference=genotyping.simulation.reference or [],
    output:
        LEARNED_ERRORS,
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
        panels=lambda wildcards: cohort.panel_files(wildcards.sample, "panel.fa"),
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
        settings=lambda wildcards: plain(cohort.simulating(**wildcards)),
        code=code_of("simulate_reads"),
    script:
        "../../scripts/simulate_reads.py"


rule recruit_reads:
    input:
        indexes=lambda wildcards: cohort.panel_files(wildcards.sample, "index.npz"),
        paralogs=lambda wildcards: cohort.paralog_files(**wildcards),
        reads=lambda wildcards: cohort.source(**wildcards).files,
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
        settings=lambda wildcards: plain(cohort.recruiting(**wildcards)),
        code=code_of("recruit_reads"),
    script:
        "../../scripts/recruit_reads.py"


if refused:

    # A job that fails takes only its own sample with it.
    rule refuse_sample:
        input:
            lambda wildcards: stop_unless_keeping_going(
                refused[user_name(wildcards.sample)], workflow
            ),
        output:
            "results/reads/{sample}/recruited.npz",
        log:
            "logs/reads/{sample}/recruit.log",
        wildcard_constraints:
            sample="|".join(re.escape(path_name(sample)) for sample in refused),
        localrule: True
        conda:
            "../../envs/genarch.yaml"
        params:
            reason=lambda wildcards: refused[user_name(wildcards.sample)],
        script:
            "../../scripts/refuse_sample.py"

    ruleorder: refuse_sample > recruit_reads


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


use rule map_builtin as map_bowtie2 with:
    input:
        **rules.map_builtin.input,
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


rule call_genotype:
    input:
        **rules.map_builtin.input,
        tables=lambda wildcards: loci[wildcards.locus].tables,
        placements=f"results/placements/{{locus}}/{{sample}}.{cohort.mapper}.npz",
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
        settings=lambda wildcards: plain(cohort.calling(**wildcards)),
        code=code_of("call_genotype"),
    script:
        "../../scripts/call_genotype.py"


rule collect_genotypes:
    input:
        calls,
    output:
        genotypes=report(
            "results/genotypes.tsv", caption="../report/genotypes.rst", category="Genotypes"
        ),
        gene_copies=report(
            "results/gene_copies.tsv", caption="../report/gene_copies.rst", category="Genotypes"
        ),
        warnings="results/warnings.tsv",
    log:
        "logs/genotype/collect.log",
    localrule: True
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500, per_input_mb=20),
        runtime=growing(10),
    params:
        order=lambda _: calls,
        code=code_of("collect_genotypes"),
    script:
        "../../scripts/collect_genotypes.py"
