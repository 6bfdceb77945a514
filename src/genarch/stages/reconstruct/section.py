"""The report's reconstructions: what changed in each sample, and the fit before and after."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from genarch.config.names import path_name
from genarch.formats.tables import Row, read_table
from genarch.report.figures import BLUE, GREEN, ORANGE, RED, embed, new_figure
from genarch.report.page import Section, render
from genarch.stages.reconstruct.settings import Config
from genarch.stages.reconstruct.summary import SUMMARY
from genarch.stages.reconstruct.warnings import REASONS, WARNINGS
from genarch.stages.stored import Json

_MAX_DETAILED = 24
_MAX_NAMED_IN_ANSWER = 6
_MAX_LABELLED_GENES = 30

_KINDS = {
    "DEL": "deletion",
    "INS": "insertion",
    "DUP": "duplication",
    "INV": "inversion",
    "CPX": "replacement",
}
_SOURCES = {
    "recombinant": "another haplotype has it",
    "unequal_crossover": "unequal crossover",
    "assembly": "assembled reads",
    "pileup": "aligned reads",
    "phasing": "moved from the other copy",
}


def section(results: Path, config: Config) -> Section:
    """A sample whose job failed has no summary, and is listed with the failures."""
    rows = read_table(results / "genotypes.tsv", ["sample", "locus"])
    root = results / "reconstruct"
    paths = (root / path_name(r["locus"]) / path_name(r["sample"]) / "summary.json" for r in rows)
    samples: list[Json] = [SUMMARY.read(p) | {"folder": p.parent} for p in paths if p.exists()]
    done = [sample for sample in samples if sample["status"] != "no_call"]
    for sample in done:
        sample["outcome"], sample["gene_changes"] = _outcome(sample), _gene_changes(sample)
    neediest = sorted(done, key=lambda s: (not s["gene_changes"], not s["structural"]))
    for sample in neediest[:_MAX_DETAILED]:
        sample["detail"] = _detail(sample)
    body = render(
        "stages/reconstruct/section.html",
        samples=samples,
        warnings=WARNINGS,
        kinds=_KINDS,
        sources=_SOURCES,
        reasons=REASONS,
        most_detailed=_MAX_DETAILED if len(done) > _MAX_DETAILED else None,
    )
    return Section("reconstructions", "Reconstructions", _answers(done), body)


def _answers(done: Sequence[Json]) -> list[str]:
    if 0 < len(done) <= _MAX_NAMED_IN_ANSWER:
        return [
            f"{each['sample']} at {each['locus']}: {each['outcome']}.{_warned(each)}"
            for each in done
        ]
    changed = sum(each["status"] == "changed" for each in done)
    in_genes = sum(bool(each["gene_changes"]) for each in done)
    warned = sum(bool(each["warnings"]) for each in done)
    return [
        f"{changed:,} of {len(done):,} calls were changed, {in_genes:,} in their gene copies. "
        f"{warned:,} have warnings."
    ]


def _warned(sample: Json) -> str:
    labels = ", ".join(WARNINGS[warning].label for warning in sample["warnings"])
    return f" Warning: {labels}." if labels else ""


def _outcome(sample: Json) -> str:
    counts = Counter(_KINDS[kind] for _, kind, *_ in sample["structural"])
    counts["small variant"] = sample["small_variants"]
    parts = [f"{count:,} {name}{'s' * (count > 1)}" for name, count in counts.items() if count]
    return ", ".join(parts) or "no change from the call"


def _gene_changes(sample: Json) -> str:
    copies = sample["copies"].items()
    return ", ".join(f"{gene} {old} → {new}" for gene, (new, old) in copies if new != old)


def _detail(sample: Json) -> dict[str, Any]:
    coverage, genes, unresolved = (
        read_table(sample["folder"] / f"{name}.tsv", [column])
        for name, column in (
            ("coverage", "state"),
            ("annotation", "gene"),
            ("unresolved", "reason"),
        )
    )
    return {"figure": _figure(sample, coverage, genes, unresolved), "unresolved": unresolved}


def _figure(
    sample: Json, coverage: Sequence[Row], genes: Sequence[Row], unresolved: Sequence[Row]
) -> Markup:
    copies = len(sample["haplotypes"])
    figure = new_figure(10, 0.7 + 1.8 * copies)
    panels = figure.subplots(copies, 2, sharex=True, sharey=True, squeeze=False)
    for copy, (before, after) in enumerate(panels, 1):
        name = sample["haplotypes"][copy - 1]
        before.set_title(f"Before: {sample['called'][copy - 1]}")
        after.set_title(f"After: haplotype {copy}")
        before.set_ylabel("reads over expected")
        for axes, state, colour in ((before, "before", ORANGE), (after, "after", BLUE)):
            own = [row for row in coverage if (row["state"], row["copy"]) == (state, str(copy))]
            _draw_coverage(axes, own, colour)
        for number, _, start, end, *_ in sample["structural"]:
            if number == copy:
                before.axvspan(start / 1000, end / 1000, color=GREEN, alpha=0.25)
        for row in unresolved:
            if row["haplotype"] == name:
                after.axvspan(*_kb(row), color=RED, alpha=0.25)
        _draw_genes(after, [row for row in genes if row["haplotype"] == name])
    for axes in panels[-1]:
        axes.set_xlabel("position on the haplotype (kb)")
    marks = [(GREEN, "structural change", sample["structural"]), (RED, "unresolved", unresolved)]
    if handles := [Patch(color=c, alpha=0.25, label=label) for c, label, rows in marks if rows]:
        figure.legend(handles=handles, loc="outside upper right", ncols=2)
    return embed(figure, f"Coverage of {sample['sample']} before and after reconstruction")


def _draw_coverage(axes: Axes, rows: Sequence[Row], colour: str) -> None:
    ratios = np.array([row.number("assigned") / max(row.number("expected"), 1) for row in rows])
    axes.axhline(1, color="black", linestyle=":", linewidth=1)
    spans = np.ravel([_kb(row) for row in rows])
    axes.plot(spans, ratios.clip(max=2).repeat(2), color=colour, linewidth=1.1)
    axes.set_ylim(-0.05, 2.4)
    axes.set_yticks([0, 1, 2], ["0", "1", "2+"])


def _draw_genes(axes: Axes, rows: Sequence[Row]) -> None:
    for row in rows:
        start, end = _kb(row)
        axes.barh(2.22, end - start, left=start, height=0.3, color="#cfe0ec")
        if len(rows) <= _MAX_LABELLED_GENES:
            axes.text((start + end) / 2, 2.22, row["gene"], ha="center", va="center", fontsize=5.5)


def _kb(row: Row) -> tuple[float, float]:
    return row.number("start") / 1000, row.number("end") / 1000
