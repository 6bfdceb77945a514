# In: genomes, panels and optical maps. Out: results/phylogenies/{name}/.

from genarch.stages.phylogeny.jobs import TREE_FILES, maps_job, result_files, tree_job

phylogenies = by_path_name(configs["phylogeny"].phylogenies)
maps_jobs = {
    name: maps_job(user_name(name), entry, configs["phylogeny"].seed)
    for name, entry in phylogenies.items()
}


rule collect_maps:
    input:
        lambda wildcards: [source.path for source in maps_jobs[wildcards.name].sources],
    output:
        "results/phylogenies/{name}/maps.json",
    log:
        "logs/phylogenies/{name}/collect_maps.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500, per_input_mb=20, most=4000),
        runtime=growing(5, per_input_mb=0.02),
    params:
        settings=lambda wildcards: plain(maps_jobs[wildcards.name]),
        code=code_of("collect_maps"),
    script:
        "../../scripts/collect_maps.py"


rule build_tree:
    input:
        maps=rules.collect_maps.output[0],
        table=lambda wildcards: phylogenies[wildcards.name].error_model.table or [],
    output:
        report(
            expand("results/phylogenies/{{name}}/{file}", file=TREE_FILES),
            caption="../report/phylogeny.rst",
            category="Phylogenies",
            subcategory="{name}",
        ),
    log:
        "logs/phylogenies/{name}/build_tree.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 4
    resources:
        mem_mb=growing(1000, per_input_mb=400, most=8000),
        runtime=growing(30, per_input_mb=20),
    params:
        settings=lambda wildcards: plain(
            tree_job(phylogenies[wildcards.name], configs["phylogeny"].seed)
        ),
        code=code_of("build_tree"),
    script:
        "../../scripts/build_tree.py"


rule compare_trees:
    input:
        tree="results/phylogenies/{name}/tree.nwk",
        others=lambda wildcards: list(phylogenies[wildcards.name].compare_to),
    output:
        "results/phylogenies/{name}/tree_distances.tsv",
    log:
        "logs/phylogenies/{name}/compare_trees.log",
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(300, per_input_mb=100),
        runtime=growing(5),
    params:
        settings=lambda wildcards: {"others": list(phylogenies[wildcards.name].compare_to)},
        code=code_of("compare_trees"),
    script:
        "../../scripts/compare_trees.py"


rule phylogeny:
    input:
        [
            f"results/phylogenies/{name}/{file}"
            for name, entry in phylogenies.items()
            for file in result_files(entry)
        ],


reported += rules.phylogeny.input
