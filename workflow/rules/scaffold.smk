# In: each entry's libraries, and its contigs if it has any. Out: results/scaffolds/{name}/.

from dataclasses import replace

from genarch.stages.scaffold.jobs import SCAFFOLD_FILES, Plan

scaffold_plans = {
    name: Plan(
        user_name(name),
        replace(entry, mapper=run_mapper(entry.mapper, workflow)),
        configs["scaffold"].seed,
    )
    for name, entry in by_path_name(configs["scaffold"].scaffolds).items()
}


rule simulate_diploid:
    input:
        lambda wildcards: scaffold_plans[wildcards.name].entry.simulate.files,
    output:
        haplotypes=multiext("results/scaffolds/{name}/simulated/haplotype_", "A.fa", "B.fa"),
        variants="results/scaffolds/{name}/simulated/variants.tsv",
    log:
        "logs/scaffolds/{name}/simulate_diploid.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500, per_input_mb=80),
        runtime=growing(5, per_input_mb=0.05),
    params:
        settings=lambda wildcards: plain(scaffold_plans[wildcards.name].diploid_job()),
        code=code_of("simulate_diploid"),
    script:
        "../../scripts/simulate_diploid.py"


rule simulate_library:
    input:
        rules.simulate_diploid.output.haplotypes,
    output:
        multiext("results/scaffolds/{name}/simulated/{library}_", "1.fq.gz", "2.fq.gz"),
    log:
        "logs/scaffolds/{name}/simulate_{library}.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(600, per_input_mb=3),
        runtime=growing(5, per_input_mb=0.3),
    params:
        settings=lambda wildcards: plain(
            scaffold_plans[wildcards.name].reads_job(wildcards.library)
        ),
        code=code_of("simulate_library"),
    script:
        "../../scripts/simulate_library.py"


rule make_contigs:
    input:
        lambda wildcards: scaffold_plans[wildcards.name].contigs_job().files,
    output:
        gfa="results/scaffolds/{name}/contigs.gfa",
        fasta="results/scaffolds/{name}/contigs.fa",
        summary="results/scaffolds/{name}/contigs.json",
    log:
        "logs/scaffolds/{name}/make_contigs.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1500, per_input_mb=18),
        runtime=growing(10, per_input_mb=0.03),
    params:
        settings=lambda wildcards: plain(scaffold_plans[wildcards.name].contigs_job()),
        code=code_of("make_contigs"),
    script:
        "../../scripts/make_contigs.py"


rule align_library:
    input:
        contigs=rules.make_contigs.output.fasta,
        reads=lambda wildcards: scaffold_plans[wildcards.name].source(wildcards.library).files,
    output:
        temp("results/scaffolds/{name}/bowtie2/{library}.sam"),
    log:
        "logs/scaffolds/{name}/align_{library}.log",
    conda:
        "../../envs/bowtie2.yaml"
    threads: 8
    resources:
        mem_mb=growing(1500, per_input_mb=1),
        runtime=growing(10, per_input_mb=0.1),
    params:
        settings=lambda wildcards: plain(scaffold_plans[wildcards.name].source(wildcards.library)),
        code=code_of("align_library"),
    script:
        "../../scripts/align_library.py"


rule place_library:
    input:
        contigs=rules.make_contigs.output.gfa,
        reads=lambda wildcards: scaffold_plans[wildcards.name]
        .placed_source(wildcards.library)
        .files,
    output:
        "results/scaffolds/{name}/placements/{library}.npz",
    log:
        "logs/scaffolds/{name}/place_{library}.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1500, per_input_mb=15),
        runtime=growing(10, per_input_mb=0.02),
    params:
        settings=lambda wildcards: plain(
            scaffold_plans[wildcards.name].placed_source(wildcards.library)
        ),
        code=code_of("place_library"),
    script:
        "../../scripts/place_library.py"


rule build_scaffolds:
    input:
        contigs=rules.make_contigs.output.gfa,
        placements=lambda wildcards: scaffold_plans[wildcards.name].placement_files(),
    output:
        **{
            key: report(
                f"results/scaffolds/{{name}}/{file}",
                caption="../report/scaffolds.rst",
                category="Scaffolds",
                subcategory="{name}",
            )
            for key, file in SCAFFOLD_FILES.items()
        },
    log:
        "logs/scaffolds/{name}/build_scaffolds.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=12),
        runtime=growing(10, per_input_mb=0.05),
    params:
        settings=lambda wildcards: plain(scaffold_plans[wildcards.name].scaffolds_job()),
        code=code_of("build_scaffolds"),
    script:
        "../../scripts/build_scaffolds.py"


rule write_pair_status:
    input:
        contigs=rules.build_scaffolds.output.contigs,
        summary=rules.build_scaffolds.output.summary,
        placements=lambda wildcards: scaffold_plans[wildcards.name].placement_files(),
    output:
        "results/scaffolds/{name}/pair_status.tsv",
    log:
        "logs/scaffolds/{name}/write_pair_status.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(600, per_input_mb=8),
        runtime=growing(5, per_input_mb=0.02),
    params:
        code=code_of("write_pair_status"),
    script:
        "../../scripts/write_pair_status.py"


rule evaluate_scaffolds:
    input:
        **dict(rules.build_scaffolds.output.items()),
        truth=lambda wildcards: scaffold_plans[wildcards.name].truth_files(),
        graph=rules.make_contigs.output.gfa,
        placements=lambda wildcards: scaffold_plans[wildcards.name].placement_files(),
    output:
        metrics="results/scaffolds/{name}/evaluation.json",
        contigs="results/scaffolds/{name}/evaluation_contigs.tsv",
        groups="results/scaffolds/{name}/evaluation_groups.tsv",
    log:
        "logs/scaffolds/{name}/evaluate_scaffolds.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=10),
        runtime=growing(10, per_input_mb=0.02),
    params:
        code=code_of("evaluate_scaffolds"),
    script:
        "../../scripts/evaluate_scaffolds.py"


rule scaffold:
    input:
        [
            f"{plan.folder}/{file}"
            for plan in scaffold_plans.values()
            for file in plan.result_files()
        ],


reported += rules.scaffold.input
