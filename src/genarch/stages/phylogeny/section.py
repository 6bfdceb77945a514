"""The report's section on phylogenies."""

from pathlib import Path
from typing import Any

from markupsafe import Markup

from genarch.config.names import path_name
from genarch.formats.distances import read_matrix_values
from genarch.formats.newick import read_newick
from genarch.formats.tables import Row, read_table
from genarch.report.figures import embed
from genarch.report.page import Section, render
from genarch.stages.phylogeny import plots
from genarch.stages.phylogeny.jobs import result_files
from genarch.stages.phylogeny.leaves import read_collection
from genarch.stages.phylogeny.settings import Config, Phylogeny

DRAWN_PAIRS = 6
_DISTANCE_UNITS = {
    "sites": "changes per base, judged from shared sites",
    "mers": "1 - shared mers relative to the best",
    "opgen": "1 - aligned share of the length",
}
_ADVICE = {
    "too few sites": "Too few sites to place reliably. An enzyme that cuts more often would help",
    "no close relative": "No other map is clearly related, so the place in the tree means little",
}


def section(results: Path, config: Config) -> Section:
    trees = [
        _describe(name, entry, results / "phylogenies" / path_name(name))
        for name, entry in config.phylogenies.items()
    ]
    answers = [f"{tree['name']}: {tree['answer']}" for tree in trees]
    body = render("stages/phylogeny/section.html", trees=trees)
    return Section("phylogenies", "Phylogenies", answers, body)


def _describe(name: str, entry: Phylogeny, folder: Path) -> dict[str, Any]:
    tree, leaves = read_newick(folder / "tree.nwk"), read_table(folder / "leaves.tsv", ["name"])
    maps = {m.name: m for m in read_collection(folder / "maps.json")}
    names = [tree.names[leaf] for leaf in tree.leaf_order()]
    unit = _DISTANCE_UNITS[entry.similarity]
    row = {leaf: index for index, leaf in enumerate(maps)}
    order = [row[leaf] for leaf in names]
    distances = read_matrix_values(folder / "distances.tsv")[order][:, order]
    doubtful = {leaf["name"] for leaf in leaves if leaf["warnings"]}
    stretches = read_table(folder / "alignments.tsv", ["name"])
    drawn = [(leaf["name"], leaf["neighbour"]) for leaf in _pairs_to_draw(leaves)]
    pairs = [(maps[a], maps[b], [s for s in stretches if s["name"] == a]) for a, b in drawn]
    # The branches on both sides of the root are one split.
    support = {split: tree.support.get(node) for node, split in tree.node_splits(names).items()}
    compared = entry.compare_to and read_table(folder / "tree_distances.tsv", ["tree"])
    return {
        "name": name,
        "entry": entry,
        "answer": _answer(leaves, [s for s in support.values() if s is not None], len(doubtful)),
        "motifs": sorted(maps[names[0]].motifs),
        "warnings": _warnings(leaves),
        "leaves": leaves,
        "unlabelled": len(leaves) > plots.MOST_TREE_LABELS,
        "clusters": [row["clusters"] for row in read_table(folder / "rounds.tsv", ["round"])],
        "compared": compared,
        "tree": embed(plots.draw_tree(tree, doubtful, unit), f"The tree of {name}"),
        "heat_map": embed(plots.draw_heat_map(names, distances, unit), f"Distances in {name}"),
        "aligned": embed(plots.draw_alignments(pairs), "Aligned maps") if pairs else Markup(),
        "files": result_files(entry),
    }


def _answer(leaves: list[Row], support: list[float], doubtful: int) -> str:
    sentences = [f"A tree of {len(leaves):,} maps."]
    if support:
        strong = sum(value >= plots.STRONG_SUPPORT for value in support)
        sentences.append(
            f"Inner branches with support of {plots.STRONG_SUPPORT:.0%} or more: "
            f"{strong:,} of {len(support):,}."
        )
    if doubtful:
        sentences.append(f"Maps that can't be placed reliably: {doubtful:,}.")
    return " ".join(sentences)


def _warnings(leaves: list[Row]) -> dict[str, list[str]]:
    named = {
        advice: [leaf["name"] for leaf in leaves if leaf["warnings"] == warning]
        for warning, advice in _ADVICE.items()
    }
    return {advice: names for advice, names in named.items() if names}


def _pairs_to_draw(leaves: list[Row]) -> list[Row]:
    """Pick pairs of neighbours evenly, from the closest to the most distant."""
    aligned = [leaf for leaf in leaves if leaf.integer("matched_sites")]
    distinct = {frozenset((leaf["name"], leaf["neighbour"])): leaf for leaf in reversed(aligned)}
    ranked = sorted(distinct.values(), key=lambda leaf: (leaf.number("distance"), leaf["name"]))
    ranked = [leaf for leaf in ranked if not leaf["warnings"]] or ranked
    count = min(DRAWN_PAIRS, len(ranked))
    return [ranked[step * (len(ranked) - 1) // max(count - 1, 1)] for step in range(count)]
