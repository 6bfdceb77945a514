# In: the samples that failed their checks or jobs. Out: results/failed.tsv.

from genarch.workflow.failures import begin_run, salvage
from genarch.workflow.samples import stop_unless_keeping_going

for refused_sample in refused:
    cohort.samples[refused_sample]["lanes"] = []  # or a missing file would stop every job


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


onstart:
    begin_run(workflow)


onerror:
    if workflow.execution_settings.keep_going:
        salvage(workflow)
