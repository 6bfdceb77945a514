"""The cohort's tables: one row for each sample and locus."""

from collections.abc import Sequence

from genarch.formats.calls import Summary, read_summary
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike

_CALL = ["sample", "locus", "status", "haplotype1", "haplotype2", "structure1", "structure2"]
_MEASURES = ["score", "search_gap", "depth", "divergence", "error_rate", "mapper", "model"]


def collect_calls(calls: Sequence[PathLike], genotypes: PathLike, gene_copies: PathLike) -> None:
    summaries = [read_summary(path) for path in calls]
    write_table(
        genotypes, [*_CALL, "quality", "warnings", "ties", *_MEASURES], map(_row, summaries)
    )
    genes = list(dict.fromkeys(gene for call in summaries for gene in call.get("copies", ())))
    rows = (
        [call["sample"], call["locus"], *map(call.get("copies", {}).get, genes)]
        for call in summaries
    )
    write_table(gene_copies, ["sample", "locus", *genes], rows)


def _row(call: Summary) -> list[object]:
    return [
        *(call[key] for key in _CALL[:3]),
        *[*call.get("haplotypes", ()), "", ""][:2],
        *[*call.get("structures", ()), "", ""][:2],
        call.get("quality", 0),
        ",".join(call["warnings"]),
        ",".join("/".join(pair) for pair in call.get("ties", ())),
        *map(call.get, _MEASURES),
    ]
