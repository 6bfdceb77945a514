"""The report's section on breakpoints."""

from collections import Counter
from pathlib import Path

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, MaxNLocator, NullFormatter

from genarch.config.names import path_name
from genarch.formats.tables import Row, read_table
from genarch.report.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, embed, new_figure
from genarch.report.page import Section, render
from genarch.stages.breakpoints.settings import Config
from genarch.stages.breakpoints.tasks import SUMMARY
from genarch.stages.stored import Json

MOST_DRAWN = 5000
_HOMOLOGY_AXIS, _SHIFT_AXIS = 50, 100
TYPES = {
    "DEL": ("deletion", BLUE),
    "INS": ("insertion", GREEN),
    "DUP": ("tandem duplication", ORANGE),
    "INV": ("inversion", PURPLE),
    "CPX": ("replacement", GREY),
}
REASONS = {
    "no_gain": "fits the reference about as well without an event",
    "no_gap": "is long, and maps in one piece with no long gap",
    "too_small": "has only an event shorter than min_size",
    "short_flank": "aligns too little on one side of its junction",
    "unaligned": "does not align to its candidate's region",
    "unmapped": "was not found on the reference",
    "distant_pieces": "maps in pieces, on different sequences or further apart than max_size",
    "too_large": "is over a size limit",
    "outside_window": "has a breakpoint too far from the predicted one; raise padding",
}


def section(results: Path, config: Config) -> Section:
    sets = [_contig_set(name, results) for name in config.breakpoints]
    body = render("stages/breakpoints/section.html", sets=sets, types=TYPES, reasons=REASONS)
    return Section("breakpoints", "Breakpoints", [found["answer"] for found in sets], body)


def _contig_set(name: str, results: Path) -> Json:
    folder = results / "breakpoints" / path_name(name)
    summary = SUMMARY.read(folder / "summary.json")
    rows = read_table(folder / "events.tsv", ["event"])
    events = [row for row in rows if row["filter"] == "PASS"]
    warnings = summary["warnings"]
    if imprecise := sum(row["precise"] == "no" for row in events):
        warnings.append(
            f"{_count(imprecise, 'event')}: approximate, since only noisy reads show them."
        )
    if len(rows) > len(events):
        weak = _count(len(rows) - len(events), "further event")
        warnings.append(
            f"Left out here: {weak} seen in one noisy read, marked LowSupport in the VCF."
        )
    return summary | {
        "name": name,
        "answer": _answer(name, summary, events),
        "events": len(events),
        "drawn": events[:MOST_DRAWN],
        "plot": _plots(events) if events else "",
    }


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _answer(name: str, summary: Json, events: list[Row]) -> str:
    kinds = Counter(row["type"] for row in events)
    listed = ", ".join(_count(kinds[kind], TYPES[kind][0]) for kind in TYPES if kinds[kind])
    answer = f"{name}: {listed or 'no event'} in {_count(summary['contigs'], 'contig')}."
    if summary["candidates"]:
        answer += (
            f" Confirmed: {summary['confirmed']:,} of {_count(summary['candidates'], 'candidate')}."
        )
    return answer + " See the warnings." * bool(summary["warnings"])


def _plots(events: list[Row]) -> Markup:
    predicted = [row for row in events if row["candidate"]]
    figure = new_figure(height=2.8)
    sizes, homology, *shifts = figure.subplots(1, 2 + bool(predicted))
    lengths = [max(int(r["end"]) - int(r["start"]), int(r["inserted_length"])) for r in events]
    bins: np.ndarray = np.geomspace(min(10, *lengths), max(1000, *lengths) * 1.1, 36)
    _histogram(sizes, events, lengths, bins, "Event size", "bases")
    sizes.set_xscale("log")
    sizes.xaxis.set_major_formatter(EngFormatter())
    sizes.xaxis.set_minor_formatter(NullFormatter())
    values = [min(int(row["homology"]), _HOMOLOGY_AXIS) for row in events]
    unit = f"bases ({_HOMOLOGY_AXIS} or more in the last bar)"
    bins = np.arange(_HOMOLOGY_AXIS + 2) - 0.5
    _histogram(homology, events, values, bins, "Homology at the breakpoints", unit)
    for axes in shifts:
        larger = (max(int(r["start_shift"]), int(r["end_shift"]), key=abs) for r in predicted)
        values = [min(max(shift, -_SHIFT_AXIS), _SHIFT_AXIS) for shift in larger]
        unit = f"bases, at the worse end (capped at ±{_SHIFT_AXIS})"
        bins = np.arange(-_SHIFT_AXIS - 2.5, _SHIFT_AXIS + 3, 5)
        _histogram(axes, predicted, values, bins, "Shift from the prediction", unit)
    figure.legend(*sizes.get_legend_handles_labels(), loc="outside lower center", ncols=len(TYPES))
    return embed(figure, "Histograms of event size, homology and shift from the prediction")


def _histogram(
    axes: Axes, events: list[Row], values: list[int], bins: np.ndarray, title: str, unit: str
) -> None:
    kinds = [kind for kind in TYPES if any(row["type"] == kind for row in events)]
    pairs = list(zip(events, values, strict=True))
    stacks = [[value for row, value in pairs if row["type"] == kind] for kind in kinds]
    labels, colours = zip(*(TYPES[kind] for kind in kinds), strict=True)
    axes.hist(stacks, list(bins), stacked=True, color=colours, label=labels)
    axes.set(title=title, xlabel=unit, ylabel="events")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, nbins=5))
