# In: each entry's libraries, and its contigs if it has any. Out: results/scaffolds/{name}/.

from genarch.stages import scaffold as scaffolding

SCAFFOLDS = "results/scaffolds/{name}"

with reporting_errors():
    scaffold_plans = {
        name: scaffolding.plan(user_name(name), entry)
        for name, entry in by_path_name(settings["scaffolds"]).items()
    }

if workflow.is_main_process:
    check_entries("scaffold", settings["scaffolds"])

contig_mappers = {
    name: run_mapper(entry["mapper"], workflow) for name, entry in scaffold_plans.items()
}


def library_of(wildcards):
    return scaffold_plans[wildcards.name]["libraries"][wildcards.library]


def placement_files(wildcards):
    libraries = scaffolding.libraries_for(scaffold_plans[wildcards.name], "scaffolds")
    return expand(SCAFFOLDS + "/placements/{key}.npz", name=wildcards.name, key=libraries)


def reads_to_place(wildcards):
    if contig_mappers[wildcards.name] == "bowtie2" and "fq1" in library_of(wildcards):
        return {"alignments": f"{SCAFFOLDS}/bowtie2/{{library}}.sam".format(**wildcards)}
    return scaffolding.source(library_of(wildcards))


rule simulate_diploid:
    input:
        lambda wildcards: scaffolding.genome_files(scaffold_plans[wildcards.name]),
    output:
        haplotypes=multiext(SCAFFOLDS + "/simulated/haplotype_", "A.fa", "B.fa"),
        variants=SCAFFOLDS + "/simulated/variants.tsv",
    log:
        "logs/scaffolds/{name}/simulate_diploid.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500, per_input_mb=80),
        runtime=growing(5, per_input_mb=0.05),
    params:
        settings=lambda wildcards: scaffold_plans[wildcards.name]["simulate"]
        | {"seed": settings["seed"]},
        code=fingerprint("stages.scaffold.simulate"),
    script:
        "../../scripts/simulate_diploid.py"


rule simulate_library:
    input:
        rules.simulate_diploid.output.haplotypes,
    output:
        multiext(SCAFFOLDS + "/simulated/{library}_", "1.fq.gz", "2.fq.gz"),
    log:
        "logs/scaffolds/{name}/simulate_{library}.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(600, per_input_mb=3),
        runtime=growing(5, per_input_mb=0.3),
    params:
        settings=lambda wildcards: scaffolding.simulation_settings(
            wildcards.library, library_of(wildcards), settings["seed"]
        ),
        code=fingerprint("stages.scaffold.simulate"),
    script:
        "../../scripts/simulate_library.py"


rule make_contigs:
    input:
        lambda wildcards: scaffolding.contig_inputs(scaffold_plans[wildcards.name]),
    output:
        gfa=SCAFFOLDS + "/contigs.gfa",
        fasta=SCAFFOLDS + "/contigs.fa",
        summary=SCAFFOLDS + "/contigs.json",
    log:
        "logs/scaffolds/{name}/make_contigs.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1500, per_input_mb=18),
        runtime=growing(10, per_input_mb=0.03),
    params:
        settings=lambda wildcards: scaffolding.contig_settings(scaffold_plans[wildcards.name]),
        code=fingerprint("stages.scaffold.contigs"),
    script:
        "../../scripts/make_contigs.py"


rule align_library:
    input:
        contigs=rules.make_contigs.output.fasta,
        reads=lambda wildcards: scaffolding.source_files(library_of(wildcards)),
    output:
        temp(SCAFFOLDS + "/bowtie2/{library}.sam"),
    log:
        "logs/scaffolds/{name}/align_{library}.log",
    conda:
        "../../envs/bowtie2.yaml"
    threads: 8
    resources:
        mem_mb=growing(1500, per_input_mb=1),
        runtime=growing(10, per_input_mb=0.1),
    params:
        library=lambda wildcards: scaffolding.source(library_of(wildcards)),
        code=fingerprint("stages.scaffold.align"),
    script:
        "../../scripts/align_library.py"


rule place_library:
    input:
        contigs=rules.make_contigs.output.gfa,
        reads=lambda wildcards: scaffolding.source_files(reads_to_place(wildcards)),
    output:
        SCAFFOLDS + "/placements/{library}.npz",
    log:
        "logs/scaffolds/{name}/place_{library}.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1500, per_input_mb=15),
        runtime=growing(10, per_input_mb=0.02),
    params:
        library=reads_to_place,
        code=fingerprint("stages.scaffold.place"),
    script:
        "../../scripts/place_library.py"


rule build_scaffolds:
    input:
        contigs=rules.make_contigs.output.gfa,
        placements=placement_files,
    output:
        **{key: f"{SCAFFOLDS}/{file}" for key, file in scaffolding.SCAFFOLD_FILES.items()},
    log:
        "logs/scaffolds/{name}/build_scaffolds.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=12),
        runtime=growing(10, per_input_mb=0.05),
    params:
        settings=lambda wildcards: scaffolding.scaffold_settings(
            scaffold_plans[wildcards.name], settings["seed"]
        ),
        code=fingerprint("stages.scaffold.scaffolds"),
    script:
        "../../scripts/build_scaffolds.py"


rule write_pair_status:
    input:
        contigs=rules.build_scaffolds.output.contigs,
        summary=rules.build_scaffolds.output.summary,
        placements=placement_files,
    output:
        SCAFFOLDS + "/pair_status.tsv",
    log:
        "logs/scaffolds/{name}/write_pair_status.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(600, per_input_mb=8),
        runtime=growing(5, per_input_mb=0.02),
    params:
        code=fingerprint("stages.scaffold.pair_status"),
    script:
        "../../scripts/write_pair_status.py"


rule evaluate_scaffolds:
    input:
        **dict(rules.build_scaffolds.output.items()),
        truth=lambda wildcards: scaffold_plans[wildcards.name]["truth"],
        graph=rules.make_contigs.output.gfa,
        placements=placement_files,
    output:
        metrics=SCAFFOLDS + "/evaluation.json",
        contigs=SCAFFOLDS + "/evaluation_contigs.tsv",
        groups=SCAFFOLDS + "/evaluation_groups.tsv",
    log:
        "logs/scaffolds/{name}/evaluate_scaffolds.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000, per_input_mb=10),
        runtime=growing(10, per_input_mb=0.02),
    params:
        code=fingerprint("stages.scaffold.evaluate"),
    script:
        "../../scripts/evaluate_scaffolds.py"


rule scaffold:
    input:
        [
            f"results/scaffolds/{name}/{file}"
            for name, entry in scaffold_plans.items()
            for file in scaffolding.result_files(entry)
        ],


reported += rules.scaffold.input
