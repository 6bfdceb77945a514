"""The report, from the section of each stage that ran."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from genarch.report import failures
from genarch.report.page import write_page
from genarch.workflow.stages import stages_with


def write_report(settings: Mapping[str, Any], output: Path) -> None:
    results = output.parent
    sections = [failures.section(results)] if (results / "failed.tsv").exists() else []
    for stage in stages_with("section"):
        if (config := stage.config(settings)).runs:
            module = stage.module("section")
            old = {"breakpoints": ["breakpoints"], "scaffold": ["scaffolds"], "compare": ["comparisons", "loci"], "phylogeny": ["phylogenies"]}  # fmt: skip # noqa: E501
            if "config" in module.section.__annotations__:
                sections.append(module.section(results, config))
            else:
                sections.append(
                    module.section(results, *map(settings.get, old.get(stage.name, [])))
                )
    write_page(output, sections, settings["seed"])
