"""The report's section on genome comparisons."""

import heapq
from pathlib import Path

from genarch.config.names import path_name
from genarch.formats.intervals import read_paf
from genarch.formats.tables import read_table
from genarch.report.figures import embed
from genarch.report.page import Section, render
from genarch.stages.compare.files import SUMMARY
from genarch.stages.compare.jobs import plan_searches
from genarch.stages.compare.plots import dot_plot
from genarch.stages.compare.settings import Config
from genarch.stages.stored import Json

_MAX_PLOTS = 12  # for each comparison
_MAX_DRAWN = 100_000
_MAX_LISTED_PAIRS = 200


def section(results: Path, config: Config) -> Section:
    comparisons = []
    for name in config.comparisons:
        folder = results / "comparisons" / path_name(name)
        queries = enumerate(plan_searches(config, name))
        searches = [_search(folder / "queries" / q, draw=n < _MAX_PLOTS) for n, q in queries]
        found_in = [row.integer("matched") for row in read_table(folder / "genes.tsv", ["gene"])]
        warnings = dict.fromkeys(warning for search in searches for warning in search["warnings"])
        comparisons.append(
            {"name": name, "searches": searches, "found_in": found_in, "warnings": list(warnings)}
        )
    body = render("stages/compare/section.html", comparisons=comparisons, max_drawn=_MAX_DRAWN)
    return Section("compare", "Genome comparisons", list(map(_answer, comparisons)), body)


def _search(folder: Path, draw: bool) -> Json:
    search = SUMMARY.read(folder / "summary.json")
    search["matched_share"] = search["matched_bases"] / sum(search["target"]["lengths"].values())
    search["plot"], search["pairs"] = "", []
    if not search["matches"]:
        search["warnings"].append(
            f"{search['query']['name']} has no matches. The genomes may be unrelated, "
            "or the genetic code, the masking or the settings may not suit them."
        )
    elif draw:
        matches = read_paf(folder / "matches.paf")
        longest = heapq.nlargest(_MAX_DRAWN, matches, key=lambda m: m.target_end - m.target_start)
        target, query = search["target"], search["query"]
        description = f"Dot plot of {query['name']} against {target['name']}"
        search["plot"] = embed(dot_plot(longest, target, query), description)
        search["pairs"] = read_table(folder / "gene_pairs.tsv", ["target_gene"])[:_MAX_LISTED_PAIRS]
    return search


def _answer(comparison: Json) -> str:
    search, *others = comparison["searches"]
    target, query = search["target"]["name"], search["query"]["name"]
    if others:
        shares = [s["matched_share"] for s in comparison["searches"]]
        finding = (
            f"{len(shares)} genomes each match {min(shares):.0%} to {max(shares):.0%} of {target}"
        )
    elif search["matches"]:
        finding = f"{query} matches {search['matched_share']:.0%} of {target}"
        finding += f" in {search['matches']:,} region{'s' * (search['matches'] > 1)}"
        if search["identity"] is not None:
            finding += f", at {search['identity']:.0%} amino acid identity"
    else:
        finding = f"{query} and {target} have no matches"
    return f"{comparison['name']}: {finding}.{' See the warnings.' * bool(comparison['warnings'])}"
