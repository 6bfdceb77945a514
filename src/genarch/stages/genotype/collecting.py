"""The cohort's tables: one row for each sample and locus."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from genarch.formats.tables import write_frame
from genarch.formats.text import PathLike
from genarch.stages.genotype.summary import CALL
from genarch.stages.genotype.warnings import WARNINGS

_KEY = ["sample", "locus"]
_CALL = ["status", "haplotype1", "haplotype2", "structure1", "structure2", "quality", "warnings"]
_MEASURES = ["ties", "score", "search_gap", "depth", "divergence", "error_rate", "mapper", "model"]
# What a no-call lacks, and the evidence that a call of format 1 lacks.
_ABSENT = {
    "haplotypes": [],
    "structures": [],
    "quality": 0,
    "ties": [],
    "copies": {},
    "evidence": {},
}


def collect_calls(paths: Sequence[PathLike], results: Path) -> None:
    calls = pd.DataFrame([_ABSENT | CALL.read(path) for path in paths], dtype=object)
    write_frame(results / "warnings.tsv", _warning_rows(calls))
    for column in ("haplotype", "structure"):
        calls[f"{column}1"], calls[f"{column}2"] = (calls[f"{column}s"].str[n] for n in (0, 1))
    calls["warnings"] = calls["warnings"].map(",".join)
    calls["ties"] = calls["ties"].map(lambda ties: ",".join(map("/".join, ties)))
    write_frame(results / "genotypes.tsv", calls.reindex(columns=[*_KEY, *_CALL, *_MEASURES]))
    copies = pd.DataFrame(calls["copies"].tolist(), dtype=object)
    write_frame(results / "gene_copies.tsv", pd.concat([calls[_KEY], copies], axis="columns"))


def _warning_rows(calls: pd.DataFrame) -> pd.DataFrame:
    rows = (
        calls.explode("warnings").dropna(subset="warnings").rename(columns={"warnings": "warning"})
    )
    rows["evidence"] = list(map(dict.get, rows["evidence"], rows["warning"]))
    advice = pd.DataFrame(WARNINGS.values(), index=list(WARNINGS))[["cause", "meaning", "action"]]
    return rows[[*_KEY, "warning", "evidence"]].join(advice, on="warning")
