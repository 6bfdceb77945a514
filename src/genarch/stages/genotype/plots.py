"""Coverage along the called haplotypes (the SAGE paper's figure 5), and its heat maps (3 and 4)."""

from collections.abc import Iterable, Sequence

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.patches import Patch

from genarch.formats.tables import Row
from genarch.report.figures import BLUE, GREY, ORANGE, RED, embed, new_figure
from genarch.stages.stored import Json

Template = tuple[str, str]

_MAX_TEMPLATES = 24
_PERCENT_STEPS = [0, 1e-9, 5, 10, 20, 40, np.inf]
_PERCENT_LABELS = ["best", "≤ 5%", "≤ 10%", "≤ 20%", "≤ 40%", "more"]
_SHADES = ["#111111", "#b2182b", "#ef6548", "#fdbb84", "#fee8c8", "#f7f7f7"]


def coverage_figure(call: Json, coverage: Sequence[Row]) -> Markup:
    copies = len(call["haplotypes"])
    figure = new_figure(10, 0.5 + 1.9 * copies)
    panels = figure.subplots(2 * copies, 1, sharex=True, height_ratios=[1, 4] * copies)
    for copy, (name, layout) in enumerate(zip(call["haplotypes"], call["layouts"], strict=True)):
        genes, depth = panels[2 * copy], panels[2 * copy + 1]
        genes.set_title(f"{name}  {call['structures'][copy]}")
        _draw_genes(genes, layout)
        _draw_depth(depth, [row for row in coverage if row.integer("copy") == copy + 1])
        for haplotype, start, end, *_ in call["misfits"]:
            if haplotype == name:
                depth.axvspan(start / 1000, end / 1000, color=RED, alpha=0.18, linewidth=0)
    panels[-1].set_xlabel("position on the haplotype (kb)")
    handles = panels[1].get_legend_handles_labels()[0]
    handles += [Patch(color=RED, alpha=0.18, label="poor fit")] * bool(call["misfits"])
    figure.legend(handles=handles, loc="outside upper right", ncols=4)
    return embed(figure, f"Coverage of {call['sample']} along its called haplotypes")


def _draw_genes(axes: Axes, layout: Json) -> None:
    axes.plot([0, layout["length"] / 1000], [0, 0], color=GREY, linewidth=1, zorder=0)
    for name, start, end in layout["genes"]:
        axes.barh(0, (end - start) / 1000, left=start / 1000, height=1.7, color="#cfe0ec")
        if len(layout["genes"]) <= 30:
            axes.text((start + end) / 2000, 0, name, ha="center", va="center", fontsize=6.5)
    axes.set_ylim(-1, 1)
    axes.axis("off")


def _draw_depth(axes: Axes, rows: Sequence[Row]) -> None:
    spans = np.array([[row.number("start"), row.number("end")] for row in rows]) / 1000
    lines = {
        "before": ("each read at its best place", ORANGE, "-"),
        "after": ("after assignment", BLUE, "-"),
        "expected": ("expected", "black", ":"),
    }
    for column, (label, colour, style) in lines.items():
        density = np.array([row.number(column) for row in rows]) / np.diff(spans)[:, 0]
        axes.plot(spans.ravel(), density.repeat(2), style, color=colour, linewidth=1.1, label=label)
    axes.set_ylim(bottom=0)
    axes.set_ylabel("read pairs per kb")


def score_heat_map(samples: Sequence[str], rankings: Iterable[Sequence[Row]]) -> Markup:
    """Rows are samples; columns are their calls and, as room allows, their runners-up."""
    by_template = [{_template(row): row for row in ranking} for ranking in rankings]
    labels: dict[Template, tuple[list[str], str]] = {}
    for rank in range(_MAX_TEMPLATES):
        for own in by_template:
            for template, row in list(own.items())[rank : rank + 1]:
                if len(labels) < _MAX_TEMPLATES and row["kind"] == "exact":
                    structures = sorted([row["structure1"], row["structure2"]])
                    labels[template] = structures, " / ".join(filter(None, template))
    templates = sorted(labels, key=labels.__getitem__)
    names = [_shortened(labels[template][1]) for template in templates]
    label_inches = max(0.065 * max(map(len, names), default=0), 1.8)
    figure = new_figure(10, 0.6 + label_inches + 0.22 * len(samples))
    panels = figure.subplots(1, 2, sharey=True)
    titles = {"score": "SAGE score", "alignment_only": "Alignment only"}
    for axes, (column, title) in zip(panels, titles.items(), strict=True):
        percents = np.array([_percents(own, templates, column) for own in by_template])
        shades = ListedColormap(_SHADES).with_extremes(bad="white")
        norm = BoundaryNorm(_PERCENT_STEPS, len(_SHADES))
        axes.pcolormesh(percents, cmap=shades, norm=norm, edgecolors="#d8dde2", linewidth=0.5)
        axes.set_xticks(np.arange(len(names)) + 0.5, names, rotation=90, fontsize=7)
        axes.set_title(title)
    for y, own in enumerate(by_template):
        for x, template in enumerate(templates):
            if template in own and own[template]["kind"] != "exact":
                panels[0].text(x + 0.5, y + 0.5, "≥", ha="center", va="center", color=GREY)
    panels[0].set_yticks(np.arange(len(samples)) + 0.5, map(_shortened, samples))
    panels[0].invert_yaxis()
    keys = zip(_SHADES, _PERCENT_LABELS, strict=True)
    handles = [Patch(facecolor=shade, edgecolor=GREY, label=label) for shade, label in keys]
    figure.legend(handles=handles, loc="outside right upper", title="from best\nto worst")
    return embed(figure, "Each sample's score on each template")


def _template(row: Row) -> Template:
    return min(row["haplotype1"], row["haplotype2"]), max(row["haplotype1"], row["haplotype2"])


def _percents(own: dict[Template, Row], templates: list[Template], column: str) -> list[float]:
    listed = [row.number(column) for row in own.values()]
    best, worst = min(listed), max(listed)
    scores = (own[t].number(column) if t in own else np.nan for t in templates)
    return [100 * (score - best) / max(worst - best, 1) for score in scores]


def _shortened(name: str) -> str:
    return name if len(name) <= 34 else f"{name[:16]}…{name[-17:]}"
