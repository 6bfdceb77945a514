# In: every stage's results. Out: results/report.html and results/run.yaml.


rule record_run:
    output:
        "results/run.yaml",
    log:
        "logs/record_run.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(300),
        runtime=growing(5),
    params:
        settings=settings,
        code=fingerprint("stages.provenance"),
    script:
        "../../scripts/record_run.py"


rule write_report:
    input:
        reported,
        "results/run.yaml",
    output:
        "results/report.html",
    log:
        "logs/write_report.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(20),
    params:
        settings=settings,
        code=fingerprint("report.page"),
    script:
        "../../scripts/write_report.py"
