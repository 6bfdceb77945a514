"""The tree, the heat map of distances, and maps drawn against their neighbours."""

from collections.abc import Collection, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from genarch.formats.maps.records import KB, RestrictionMap
from genarch.formats.tables import Row
from genarch.formats.tree import Tree
from genarch.report.figures import BLUE, GREY, ORANGE, RED, SKY, new_figure

STRONG_SUPPORT = 0.7
MOST_TREE_LABELS = 150
MOST_HEAT_MAP_LABELS = 60
LONGEST_LABEL = 48
INK = "#1d2329"


def draw_tree(tree: Tree, doubtful: Collection[str], unit: str) -> Figure:
    leaves, x, children = tree.leaf_order(), tree.depths(), tree.children()
    y = {leaf: float(row) for row, leaf in enumerate(leaves)}
    for node in range(len(leaves), tree.root + 1):
        y[node] = (y[children[node][0]] + y[children[node][-1]]) / 2
    labelled = len(leaves) <= MOST_TREE_LABELS
    figure = new_figure(height=0.9 + 0.2 * len(leaves) if labelled else 10)
    axes, widest = figure.subplots(), max(x) or 1.0
    elbows = [[(x[up], y[up]), (x[up], y[n]), (x[n], y[n])] for n, up in enumerate(tree.parents)]
    axes.add_collection(LineCollection(elbows, colors=INK, linewidths=1 if labelled else 0.4))
    axes.set(xlim=(-0.04 * widest, 1.01 * widest), ylim=(len(leaves) - 0.4, -0.8), yticks=[])
    axes.set_xlabel(f"Distance from the root ({unit})")
    axes.spines["left"].set_visible(False)
    if labelled:
        rows = [y[leaf] for leaf in leaves]
        axes.hlines(rows, [x[n] for n in leaves], 1.01 * widest, GREY, "dotted", linewidth=0.5)
        axes.set_yticks(range(len(leaves)), [_short(tree.names[leaf]) for leaf in leaves])
        axes.tick_params(axis="y", labelleft=False, labelright=True, length=0)
        for leaf, label in zip(leaves, axes.get_yticklabels(), strict=True):
            label.set_color(GREY if tree.names[leaf] in doubtful else INK)
        for node, value in tree.support.items():
            if not value and not tree.lengths[node]:  # only how a tie was broken
                continue
            colour = BLUE if value >= STRONG_SUPPORT else RED
            place = (x[node] - 0.003 * widest, y[node] - 0.05)
            axes.text(*place, f"{100 * value:.0f}", ha="right", va="bottom", size=7, color=colour)
    return figure


def draw_heat_map(names: Sequence[str], distances: NDArray[np.float64], unit: str) -> Figure:
    labelled = len(names) <= MOST_HEAT_MAP_LABELS
    side = min(3.5 + 0.18 * len(names), 9)
    figure = new_figure(side + 1, side)
    axes = figure.subplots()
    image = axes.imshow(distances, cmap="YlGnBu_r", vmin=0, vmax=distances.max() or 1)
    ticks, labels = (range(len(names)), list(map(_short, names))) if labelled else ([], [])
    axes.set_xticks(ticks, labels, rotation=90, size=8)
    axes.set_yticks(ticks, labels, size=8)
    figure.colorbar(image, shrink=0.7).set_label(f"Distance ({unit})", size=8)
    return figure


def draw_alignments(pairs: Sequence[tuple[RestrictionMap, RestrictionMap, list[Row]]]) -> Figure:
    figure = new_figure(height=0.4 + 1.3 * len(pairs))
    panels = figure.subplots(len(pairs), squeeze=False)[:, 0]
    for axes, pair in zip(panels, pairs, strict=True):
        _draw_pair(axes, *pair)
    panels[-1].set_xlabel("Position (kb), with contigs end to end")
    return figure


def _draw_pair(
    axes: Axes, upper: RestrictionMap, lower: RestrictionMap, stretches: list[Row]
) -> None:
    """A map has no natural direction, so the lower one is turned to agree with the upper."""
    matched = np.array([stretch.integer("matched_sites") for stretch in stretches])
    reverse = np.array([stretch["strand"] == "-" for stretch in stretches])
    turned = bool(matched[reverse].sum() > matched[~reverse].sum())
    columns = ["start", "end", "neighbour_end", "neighbour_start"]
    corners = np.array([[stretch.number(c) for c in columns] for stretch in stretches])
    corners[reverse, 2:] = corners[reverse][:, [3, 2]]
    corners[:, 2:] = lower.length - corners[:, 2:] if turned else corners[:, 2:]
    ribbons = [np.column_stack([x / KB, [1, 1, 0, 0]]) for x in corners]
    colours = np.where(reverse == turned, SKY, ORANGE)
    axes.add_collection(PolyCollection(ribbons, facecolors=colours, alpha=0.6))
    _draw_map(axes, upper, (1.0, 1.3), turned=False)
    _draw_map(axes, lower, (-0.3, 0.0), turned)
    axes.set_title(
        f"{_short(upper.name)} above {_short(lower.name)}{' (reversed)' if turned else ''}: "
        f"{matched.sum():,} sites match, of {upper.site_count:,} and {lower.site_count:,}",
        size=9,
    )
    axes.set(xlim=(0, max(upper.length, lower.length) / KB), ylim=(-0.4, 1.35), yticks=[])
    axes.spines["left"].set_visible(False)


def _draw_map(axes: Axes, drawn: RestrictionMap, band: tuple[float, float], turned: bool) -> None:
    axes.fill_between([0, drawn.length / KB], *band, color="#e3e7eb", linewidth=0)
    joins = np.cumsum([contig.length for contig in drawn.contigs[:-1]])
    site_width = 0.7 if drawn.site_count < 300 else 0.25
    for marks, colour, width in ((drawn.positions(), INK, site_width), (joins, RED, 1.5)):
        places = drawn.length - marks if turned else marks
        axes.vlines(places / KB, *band, colour, linewidth=width)


def _short(name: str) -> str:
    """Keep both ends of a long name, since either may be what tells it from the others."""
    half = LONGEST_LABEL // 2
    return name if len(name) <= LONGEST_LABEL else f"{name[:half]}…{name[-half:]}"
