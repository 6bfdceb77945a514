# In: the sample sheet's reads. Out: results/reads/{sample}/, the reads of each of its loci.

from genarch.workflow.cohort import Cohort, load_samples
from genarch.workflow.samples import faulty_samples

with reporting_errors():
    cohort = Cohort(settings, load_samples(settings))
    refused = faulty_samples(settings, cohort.samples) if workflow.is_main_process else {}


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
        code=fingerprint("stages.genotype.simulating"),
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
        code=fingerprint("stages.genotype.simulating"),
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
        code=fingerprint("stages.genotype.recruiting"),
    script:
        "../../scripts/recruit_reads.py"
