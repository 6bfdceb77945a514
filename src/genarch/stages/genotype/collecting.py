"""The cohort's tables: one row for each sample and locus."""

from collections.abc import Sequence

import pandas as pd

from genarch.formats.tables import write_frame
from genarch.formats.text import PathLike
from genarch.stages.genotype.summary import CALL

_KEY = ["sample", "locus"]
_CALL = ["status", "haplotype1", "haplotype2", "structure1", "structure2", "quality", "warnings"]
_MEASURES = ["ties", "score", "search_gap", "depth", "divergence", "error_rate", "mapper", "model"]
_OF_A_NO_CALL = {"haplotypes": [], "structures": [], "quality": 0, "ties": [], "copies": {}}


def collect_calls(paths: Sequence[PathLike], genotypes: PathLike, gene_copies: PathLike) -> None:
    calls = pd.DataFrame([_OF_A_NO_CALL | CALL.read(path) for path in paths], dtype=object)
    for column in ("haplotype", "structure"):
        calls[f"{column}1"], calls[f"{column}2"] = (calls[f"{column}s"].str[n] for n in (0, 1))
    calls["warnings"] = calls["warnings"].map(",".join)
    calls["ties"] = calls["ties"].map(lambda ties: ",".join(map("/".join, ties)))
    write_frame(genotypes, calls.reindex(columns=[*_KEY, *_CALL, *_MEASURES]))
    copies = pd.DataFrame(calls["copies"].tolist(), dtype=object)
    write_frame(gene_copies, pd.concat([calls[_KEY], copies], axis="columns"))
