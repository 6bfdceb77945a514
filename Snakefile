# `snakemake --cores 8` here runs config/config.yaml, the example.


include: "workflow/Snakefile"


# Snakemake runs nothing from a Snakefile that has no rule of its own.
rule default:
    default_target: True
    input:
        rules.all.input,
