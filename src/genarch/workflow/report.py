"""report.html: everything that ran, answers first, in one page that needs no network."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from genarch import __version__
from genarch.formats.tables import read_table
from genarch.formats.text import writing
from genarch.report.page import Section, render
from genarch.workflow.stages import stages_with


def write_report(settings: Mapping[str, Any], output: Path) -> None:
    results, seed = output.parent, settings["seed"]
    sections = [_failures(results / "failed.tsv")] if (results / "failed.tsv").exists() else []
    for stage in stages_with("section"):
        if (config := stage.config(settings)).runs:
            sections.append(stage.module("section").section(results, config))
    with writing(output) as file:
        file.write(render("report/page.html", sections=sections, version=__version__, seed=seed))


def _failures(table: Path) -> Section:
    """The first section after a `--keep-going` run in which some samples failed."""
    rows = read_table(table, ["sample", "locus", "reason"])
    samples = list(dict.fromkeys(row["sample"] for row in rows))
    named = ", ".join(samples[:5]) + f" and {len(samples) - 5:,} more" * (len(samples) > 5)
    answer = f"These results are incomplete: {named} failed."
    return Section("failed", "Failed samples", [answer], render("workflow/report.html", rows=rows))
