"""Which mapper `auto` means."""

import shutil

from genarch.errors import InputError


def resolve_mapper(mapper: str, deploys_conda: bool) -> str:
    """`bowtie2` or `builtin`. With conda deployment, Bowtie2 comes with its rules' environment."""
    has_bowtie2 = deploys_conda or all(map(shutil.which, ("bowtie2", "bowtie2-build")))
    if mapper == "auto":
        return "bowtie2" if has_bowtie2 else "builtin"
    if mapper == "bowtie2" and not has_bowtie2:
        raise InputError(
            "The config asks for the mapper bowtie2, which is not on PATH. "
            "Install it, run with `--sdm conda`, or set `mapper: builtin`."
        )
    return mapper
