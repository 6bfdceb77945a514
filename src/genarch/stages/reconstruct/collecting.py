"""The cohort's table of reconstructions: one row for each sample and locus."""

from collections.abc import Sequence

import pandas as pd

from genarch.formats.tables import write_frame
from genarch.formats.text import PathLike
from genarch.stages.reconstruct.summary import SUMMARY

_COLUMNS = ["sample", "locus", "status", "warnings", "small_variants", "structural_variants"]
_COLUMNS += ["unresolved_bases", "phase_blocks", "evidence"]


def collect_reconstructions(paths: Sequence[PathLike], output: PathLike) -> None:
    rows = pd.DataFrame([{"evidence": {}} | SUMMARY.read(path) for path in paths], dtype=object)
    rows = rows.reindex(columns=[*_COLUMNS, "structural"])
    rows["warnings"] = rows["warnings"].map(",".join)
    rows["structural_variants"] = rows["structural"].dropna().map(len).astype(object)
    rows["evidence"] = rows["evidence"].map(lambda own: " ".join(map(": ".join, own.items())))
    write_frame(output, rows[_COLUMNS])
