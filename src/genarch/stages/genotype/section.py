"""The report's genotypes: every call in a table, and the evidence for those that most need it."""

from collections import Counter
from itertools import takewhile
from pathlib import Path
from typing import Any

from genarch.config.names import path_name
from genarch.formats.tables import Row, read_table
from genarch.report.page import Section, render
from genarch.stages.genotype.plots import coverage_figure, score_heat_map
from genarch.stages.genotype.settings import Config
from genarch.stages.genotype.summary import CALL, described
from genarch.stages.genotype.warnings import WARNINGS
from genarch.stages.stored import Json

_MAX_DETAILED = 24
_MAX_IN_HEAT_MAP = 60
_MAX_NAMED_IN_ANSWER = 6

_EVIDENCE = {
    "low_depth": "too few reads",
    "high_depth": "too many reads",
    "unexplained_reads": "reads fit this haplotype, but neither of the called",
    "broken_pairs": "mates of these reads lie elsewhere",
}


def section(results: Path, config: Config) -> Section:
    rows = read_table(results / "genotypes.tsv", ["sample", "locus"])
    folders = [results / "genotype" / path_name(r["locus"]) / path_name(r["sample"]) for r in rows]
    calls: list[Json] = [{**CALL.read(f / "call.json"), "folder": f} for f in folders]
    # Those with warnings come first when there is no room for all.
    neediest = sorted(calls, key=lambda call: (call["status"] != "called", not call["warnings"]))
    detailed = {call["folder"] for call in neediest[:_MAX_DETAILED]}
    for call in calls:
        if call["folder"] in detailed and call.get("reads"):
            call["account"] = described(call["reads"])
        if call["folder"] in detailed and call["status"] == "called":
            call["detail"] = _detail(call)
    by_locus: dict[str, list[Json]] = {}
    for call in calls:
        by_locus.setdefault(call["locus"], []).append(call)
    body = render(
        "stages/genotype/section.html",
        loci=[_locus(name, own) for name, own in by_locus.items()],
        warnings=WARNINGS,
        evidence=_EVIDENCE,
        most_detailed=_MAX_DETAILED if len(calls) > _MAX_DETAILED else None,
    )
    return Section("genotypes", "Genotypes", _answers(calls), body)


def _answers(calls: list[Json]) -> list[str]:
    if len(calls) <= _MAX_NAMED_IN_ANSWER:
        return [_sentence(call) for call in calls]
    called = sum(call["status"] == "called" for call in calls)
    counts = Counter(WARNINGS[warning].label for call in calls for warning in call["warnings"])
    warned = ", ".join(f"{label} ({count:,})" for label, count in counts.most_common())
    return [
        f"{called:,} of {len(calls):,} genotypes were called.",
        f"Warnings: {warned or 'none'}.",
    ]


def _sentence(call: Json) -> str:
    answer = "no call"
    if call["status"] == "called":
        pairs = zip(call["haplotypes"], call["structures"], strict=True)
        answer = " and ".join(f"{name} ({kind})" if kind else name for name, kind in pairs)
    warned = ", ".join(WARNINGS[warning].label for warning in call["warnings"])
    return f"{call['sample']} at {call['locus']}: {answer}." + f" Warning: {warned}." * bool(warned)


def _locus(name: str, calls: list[Json]) -> dict[str, Any]:
    called = [call for call in calls if call["status"] == "called"]
    mapped = called[:_MAX_IN_HEAT_MAP]
    return {
        "name": name,
        "calls": calls,
        "called": called,
        "genes": list(dict.fromkeys(gene for call in called for gene in call["copies"])),
        "heat_map": mapped and score_heat_map([c["sample"] for c in mapped], map(_ranking, mapped)),
        "in_heat_map": len(mapped),
    }


def _detail(call: Json) -> dict[str, Any]:
    coverage = read_table(call["folder"] / "coverage.tsv", ["copy"])
    return {
        "figure": coverage_figure(call, coverage),
        "ranking": list(takewhile(lambda row: row["kind"] == "exact", _ranking(call)[:10])),
        "corrected": [
            row
            for row in read_table(call["folder"] / "genes.tsv", ["gene"])
            if row["copies"] not in ("", row["on_haplotypes"])
        ],
    }


def _ranking(call: Json) -> list[Row]:
    return read_table(call["folder"] / "ranking.tsv", ["rank"])
