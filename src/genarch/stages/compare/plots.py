"""A dot plot of two genomes, with each genome's records laid end to end."""

import itertools
import statistics
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from genarch.formats.intervals import PafRow
from genarch.report.figures import BLUE, RED, new_figure
from genarch.stages.stored import Json

_MAX_NAMED_RECORDS = 40
_MIN_NAMED_SHARE = 0.015  # of the axis; any less and the names collide
_MAX_LABEL = 22


def dot_plot(matches: Sequence[PafRow], target: Json, query: Json) -> Figure:
    """`target` and `query` are as in the summary: a `name`, and `lengths` by record."""
    across = _origins(target["lengths"], list(target["lengths"]))
    up = _origins(query["lengths"], _query_order(matches, query["lengths"], across))
    totals = [sum(genome["lengths"].values()) for genome in (target, query)]
    scale, unit = (1e6, "Mb") if max(totals) >= 1e6 else (1e3, "kb")
    figure = new_figure(7.5, 7)
    axes = figure.subplots()
    for strand, colour, label in ("+", BLUE, "same strand"), ("-", RED, "opposite strands"):
        lines = np.array([_line(m, across, up) for m in matches if m.strand == strand]) / scale
        width = 2.5 if len(matches) < 500 else 1.5
        style = {"colors": colour, "linewidths": width, "capstyle": "round", "label": label}
        axes.add_collection(LineCollection(list(lines), **style))  # type: ignore[arg-type]
    axes.set(xlim=(0, totals[0] / scale), xlabel=f"target: {target['name']} ({unit})")
    axes.set(ylim=(0, totals[1] / scale), ylabel=f"query: {query['name']} ({unit})")
    _mark_records(axes, "top", across, target["lengths"], scale)
    _mark_records(axes, "right", up, query["lengths"], scale)
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def _origins(lengths: Mapping[str, int], order: list[str]) -> dict[str, int]:
    starts = itertools.accumulate((lengths[record] for record in order), initial=0)
    return dict(zip(order, starts, strict=False))


def _query_order(
    matches: Sequence[PafRow], lengths: Mapping[str, int], across: Mapping[str, int]
) -> list[str]:
    """Chromosomes keep their order. A draft's contigs follow the target, to show a diagonal."""
    if len(lengths) <= _MAX_NAMED_RECORDS:
        return list(lengths)
    places = defaultdict(list)
    for match in matches:
        places[match.query].append(across[match.target] + match.target_start)
    return sorted(lengths, key=lambda record: statistics.median(places[record] or [np.inf]))


def _line(match: PafRow, across: Mapping[str, int], up: Mapping[str, int]) -> list[tuple[int, int]]:
    x, y = across[match.target], up[match.query]
    low, high = y + match.query_start, y + match.query_end
    first, last = (low, high) if match.strand == "+" else (high, low)
    return [(x + match.target_start, first), (x + match.target_end, last)]


def _mark_records(
    axes: Axes, edge: str, origins: Mapping[str, int], lengths: Mapping[str, int], scale: float
) -> None:
    shortest = _MIN_NAMED_SHARE * sum(lengths.values())
    named = [record for record in origins if lengths[record] >= shortest]
    if len(lengths) == 1 or not named:
        return
    rule = axes.axvline if edge == "top" else axes.axhline
    for record in named:
        for border in origins[record], origins[record] + lengths[record]:
            rule(border / scale, color="#d8dde2", linewidth=0.5, zorder=0)
    names = axes.secondary_xaxis("top") if edge == "top" else axes.secondary_yaxis("right")
    middles = [(origins[record] + lengths[record] / 2) / scale for record in named]
    labels = [r if len(r) <= _MAX_LABEL else f"{r[:10]}…{r[-10:]}" for r in named]
    names.set_ticks(middles, labels, fontsize=7, rotation=90 if edge == "top" else 0)
    names.tick_params(length=0)
