# In: every stage's results. Out: results/report.html and results/run.yaml.


rule record_run:
    output:
        report("results/run.yaml", caption="../report/run.rst", category="Summary"),
    log:
        "logs/record_run.log",
    localrule: True
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(300),
        runtime=growing(5),
    params:
        settings=settings,
        code=code_of("record_run"),
    script:
        "../../scripts/record_run.py"


rule write_report:
    input:
        reported,
        "results/run.yaml",
    output:
        report("results/report.html", caption="../report/summary.rst", category="Summary"),
    log:
        "logs/write_report.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(2000, per_input_mb=4, most=16000),
        runtime=growing(20, per_input_mb=0.05),
    params:
        settings=settings,
        code=code_of("write_report", *PACKAGE.glob("stages/*/section.py")),
    script:
        "../../scripts/write_report.py"
