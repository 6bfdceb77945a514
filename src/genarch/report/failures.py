"""The report's first section after a `--keep-going` run in which some samples failed."""

from pathlib import Path

from genarch.formats.tables import read_table
from genarch.report.section import Section, render


def section(results: Path) -> Section:
    rows = read_table(results / "failed.tsv", ["sample", "locus", "reason"])
    samples = list(dict.fromkeys(row["sample"] for row in rows))
    named = ", ".join(samples[:5]) + f" and {len(samples) - 5:,} more" * (len(samples) > 5)
    answer = f"These results are incomplete: {named} failed."
    return Section("failed", "Failed samples", [answer], render("report/failures.html", rows=rows))
