"""Plots of scaffolds, their phase blocks, and the four metrics of Bodily et al. (2015)."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from genarch.formats.tables import Row
from genarch.report.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, new_figure

_MIN_LENGTH = 101
_CLASS_COLOURS = {
    "heterotig, perfect bubble": ORANGE,
    "heterotig, classified": RED,
    "homotig": BLUE,
    "unpaired": GREEN,
    "repeat": PURPLE,
    "unplaced": GREY,
}
_SHARES = np.linspace(-0.0125, 1.0125, 42).tolist()


def scaffold_map(scaffolds: Sequence[Row], blocks: Sequence[Row]) -> Figure:
    figure = new_figure(height=0.8 + 0.24 * len(scaffolds))
    axes = figure.subplots()
    spans: dict[str, list[tuple[float, float]]] = {row["scaffold"]: [] for row in scaffolds}
    for block in blocks:
        if block["scaffold"] in spans and block["haplotype"] == "1":
            start, end = block.integer("start") / 1000, block.integer("end") / 1000
            spans[block["scaffold"]].append((start, end - start))
    lengths = [row.integer("length1") / 1000 for row in scaffolds]
    axes.barh(list(spans), lengths, height=0.7, color="#d8dde2")
    for row, found in enumerate(spans.values()):
        axes.broken_barh(found, (row - 0.35, 0.7), facecolors=(BLUE, SKY))
    axes.set(xlabel="position on haplotype 1 (kb)", ylim=(len(scaffolds) - 0.4, -0.6))
    return figure


def metrics(contigs: Sequence[Row], groups: Sequence[Row] | None, diploid_depth: float) -> Figure:
    """`groups` is None if the reads' origins are unknown, and then only depths are drawn."""
    figure = new_figure(height=5 if groups else 2.6)
    shape = 2 if groups else 1, 1 if groups is None else 2
    depth, *others = figure.subplots(*shape, squeeze=False).flat
    _by_class(depth, contigs, "depth", np.linspace(0, 2.2 * diploid_depth, 56).tolist())
    depth.axvline(diploid_depth, color=GREY, linestyle=":")
    depth.set(title="Contig depth", xlabel="read depth (×)")  # noqa: RUF001
    if depth.get_legend_handles_labels()[0]:
        figure.legend(loc="outside upper center", ncols=len(_CLASS_COLOURS))
    if groups is None:
        return figure
    contig, *lower = others
    _by_class(contig, contigs, "homogeneity", _SHARES)
    contig.set(title="Contig homogeneity", xlabel="share of reads from true haplotype A")
    if not groups:
        return figure
    group, between = lower
    shares = [row.number(f"homogeneity{side}") for row in groups for side in "12"]
    group.hist(shares, _SHARES, color=GREEN)
    group.set(title="Phase group homogeneity", xlabel=contig.get_xlabel(), ylabel="phase groups")
    between.hist([row.number("heterogeneity") for row in groups], _SHARES, color=GREEN)
    between.set(title="Heterogeneity between phase groups", ylabel="pairs of groups")
    between.set_xlabel("difference in that share")
    for axes in (group, between):
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    return figure


def _by_class(axes: Axes, contigs: Sequence[Row], column: str, bins: list[float]) -> None:
    values: dict[str, list[float]] = {label: [] for label in _CLASS_COLOURS}
    for row in contigs:
        if row[column] and int(row["length"]) >= _MIN_LENGTH:
            how = ", perfect bubble" if row["perfect_bubble"] == "yes" else ", classified"
            label = row["class"] + how * (row["class"] == "heterotig")
            values[label].append(min(float(row[column]), bins[-1]))
    for label, colour in _CLASS_COLOURS.items():
        if values[label]:
            axes.hist(values[label], bins, histtype="step", color=colour, label=label, lw=1.4)
    axes.set_ylabel("contigs")
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
