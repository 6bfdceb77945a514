# In: a reference, contigs and approximate calls. Out: results/breakpoints/{name}/.

from genarch.age.settings import Thresholds
from genarch.stages.breakpoints.jobs import RESULT_FILES, batch_count, contig_set_files, planning

contig_sets = by_path_name(configs["breakpoints"].breakpoints)


rule locate_contigs:
    input:
        unpack(lambda wildcards: contig_set_files(contig_sets[wildcards.name])),
    output:
        directory("results/breakpoints/{name}/work/tasks"),
    log:
        "logs/breakpoints/{name}/locate.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 4
    resources:
        mem_mb=growing(1000, per_input_mb=25, most=32000),
        runtime=growing(10, per_input_mb=0.05),
    params:
        settings=lambda wildcards: plain(planning(contig_sets[wildcards.name])),
        code=code_of("locate_contigs"),
    script:
        "../../scripts/locate_contigs.py"


rule align_contigs:
    input:
        rules.locate_contigs.output,
    output:
        "results/breakpoints/{name}/work/outcomes/{batch}.jsonl",
    log:
        "logs/breakpoints/{name}/align_{batch}.log",
    wildcard_constraints:
        batch=r"\d+",
    conda:
        "../../envs/genarch.yaml"
    threads: 4
    resources:
        mem_mb=growing(2000),
        runtime=growing(60),
    params:
        settings=lambda wildcards: plain(only(Thresholds, contig_sets[wildcards.name])),
        code=code_of("align_contigs"),
    script:
        "../../scripts/align_contigs.py"


rule merge_breakpoints:
    input:
        reference=lambda wildcards: contig_sets[wildcards.name].reference,
        tasks=rules.locate_contigs.output,
        batches=lambda wildcards: expand(
            "results/breakpoints/{{name}}/work/outcomes/{batch}.jsonl",
            batch=range(batch_count(contig_sets[wildcards.name])),
        ),
    output:
        report(
            expand("results/breakpoints/{{name}}/{file}", file=RESULT_FILES),
            caption="../report/breakpoints.rst",
            category="Breakpoints",
            subcategory="{name}",
        ),
    log:
        "logs/breakpoints/{name}/merge.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=10, most=8000),
        runtime=growing(10, per_input_mb=0.01),
    params:
        code=code_of("merge_breakpoints"),
    script:
        "../../scripts/merge_breakpoints.py"


rule breakpoints:
    input:
        expand("results/breakpoints/{name}/{file}", name=contig_sets, file=RESULT_FILES),


reported += rules.breakpoints.input
