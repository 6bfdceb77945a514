# In: each comparison's genomes, masks and annotation. Out: results/comparisons/{name}/.

from genarch.stages.compare.jobs import COMPARISON_FILES, SEARCH_FILES, genome_files, plan_searches

searches = by_path_name(
    {name: plan_searches(configs["compare"], name) for name in configs["compare"].comparisons}
)


rule search_genome:
    input:
        unpack(lambda wildcards: genome_files(searches[wildcards.name][wildcards.query])),
    output:
        expand("results/comparisons/{{name}}/queries/{{query}}/{file}", file=SEARCH_FILES),
    log:
        "logs/comparisons/{name}/search_{query}.log",
    wildcard_constraints:
        query=PATH_NAME_PATTERN,
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        # The tables' own setting, plus the translated genomes and their candidate matches.
        mem_mb=lambda wildcards, input, attempt: growing(
            700 + searches[wildcards.name][wildcards.query].settings.memory_mb,
            per_input_mb=30 if any(file.endswith("gz") for file in input) else 9,
        )(wildcards, input, attempt),
        runtime=growing(10, per_input_mb=0.5),
    params:
        settings=lambda wildcards: plain(searches[wildcards.name][wildcards.query]),
        code=code_of("search_genome"),
    script:
        "../../scripts/search_genome.py"


rule merge_searches:
    input:
        lambda wildcards: expand(
            "results/comparisons/{{name}}/queries/{query}/{file}",
            query=searches[wildcards.name],
            file=SEARCH_FILES,
        ),
    output:
        report(
            expand("results/comparisons/{{name}}/{file}", file=COMPARISON_FILES),
            caption="../report/comparisons.rst",
            category="Comparisons",
            subcategory="{name}",
        ),
    log:
        "logs/comparisons/{name}/merge.log",
    localrule: True
    conda:
        "../../envs/genarch.yaml"
    threads: 1
    resources:
        mem_mb=growing(500),
        runtime=growing(5, per_input_mb=0.01),
    params:
        queries=lambda wildcards: list(searches[wildcards.name]),
        code=code_of("merge_searches"),
    script:
        "../../scripts/merge_searches.py"


rule compare:
    input:
        expand("results/comparisons/{name}/{file}", name=searches, file=COMPARISON_FILES),


reported += rules.compare.input
