"""One query genome searched against the target, and all the files of that pair."""

import logging
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from genarch.combat.coding import lacks_contrast
from genarch.combat.evaluation import Accuracy, accuracy, gene_pairs, matched_bases, touched_genes
from genarch.combat.matches import Matches
from genarch.combat.search import Comparison, compare
from genarch.combat.settings import threshold_bounds
from genarch.formats.intervals import write_intervals
from genarch.formats.tables import write_named, write_table
from genarch.stages.compare.files import SUMMARY, MatchRow
from genarch.stages.compare.genomes import LoadedGenome, load_genome
from genarch.stages.compare.jobs import Search
from genarch.stages.stored import Json

_BATCH = 1 << 16
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Result:
    target: LoadedGenome
    query: LoadedGenome
    comparison: Comparison

    def rows(self, matches: Matches) -> Iterator[MatchRow]:
        for start in range(0, len(matches), _BATCH):
            for values in matches[start : start + _BATCH].tolist():
                yield self._row(dict(zip(matches.dtype.names or (), values, strict=True)))

    def identity(self, identical: int, columns: int) -> float | None:
        """Unextended matches are never aligned, so their identity is unknown."""
        return round(identical / columns, 4) if self.comparison.settings.extend else None

    def mean_identity(self, matches: Matches) -> float | None:
        identical, columns = (int(matches[count].sum()) for count in ("identical", "columns"))
        return self.identity(identical, columns) if columns else None

    def _row(self, match: dict[str, Any]) -> MatchRow:
        derived = {
            "target": self.target.genome.names[match["target_record"]],
            "query": self.query.genome.names[match["query_record"]],
            "strand": "-" if match["opposite"] else "+",
            "identity": self.identity(match["identical"], match["columns"]),
            "identical_residues": match["identical"],
            "target_relative": round(match["target_relative"], 3),
            "query_relative": round(match["query_relative"], 3),
            "synteny_block": match["synteny_block"] or None,
            "genome": self.query.name,
        }
        return MatchRow._make(map((match | derived).get, MatchRow._fields))


def search_genome(search: Search, folder: Path) -> None:
    settings = search.settings
    target, query = (load_genome(side, settings.grid) for side in (search.target, search.query))
    for warning in target.warnings + query.warnings:
        _log.warning(warning)
    comparison = compare(target.genome, query.genome, settings)
    _log.info("%d matches with %s", len(comparison.matches), comparison.settings)
    if settings.scheme != "I":
        bounds = threshold_bounds(
            target.genome.bases, settings.interval, comparison.settings.letters, 0.6
        )
        _log.info("At 60%% similarity, the thesis would bound T by %.0f and %.0f", *bounds)

    result, matches = _Result(target, query, comparison), comparison.matches
    by_query = matches[np.lexsort((matches["query_start"], matches["query_record"]))]
    write_table(folder / "matches.tsv", MatchRow._fields, result.rows(matches))
    lengths = target.lengths, query.lengths
    write_intervals(folder / "matches.paf", (row.paf(*lengths) for row in result.rows(matches)))
    write_intervals(folder / "matches.bed", (row.bed("target") for row in result.rows(matches)))
    write_intervals(folder / "query.bed", (row.bed("query") for row in result.rows(by_query)))
    _write_synteny(result, folder / "synteny.tsv")
    touched = touched_genes(matches, "target", target.exons)
    genes = ((*gene, int(number in touched)) for number, gene in enumerate(target.genes))
    write_table(folder / "genes.tsv", ["gene", "name", "matched"], genes)
    pairs = gene_pairs(matches, target.exons, query.exons)
    _write_gene_pairs(result, pairs, folder / "gene_pairs.tsv")
    accuracies = [
        {"genome": query.name, "side": side} | accuracy(matches, side, loaded.exons)._asdict()
        for side, loaded in (("target", target), ("query", query))
        if loaded.has_cds
    ]
    write_named(folder / "accuracy.tsv", ["genome", "side", *Accuracy._fields], accuracies)
    summary = _summary(result) | {"gene_pairs": len(pairs), "accuracy": accuracies}
    SUMMARY.write(folder / "summary.json", summary)


def _write_synteny(result: _Result, path: Path) -> None:
    sizes = np.bincount(result.comparison.matches["synteny_block"]).tolist()
    rows = (
        (*row[:9], sizes[block], block, row.genome)
        for block, row in enumerate(result.rows(result.comparison.synteny), 1)
    )
    write_table(path, [*MatchRow._fields[:9], "matches", "synteny_block", "genome"], rows)


def _write_gene_pairs(result: _Result, pairs: dict[tuple[int, int], list[int]], path: Path) -> None:
    rows = []
    for (ours, theirs), indices in pairs.items():
        links = result.comparison.matches[indices]
        mers, identity = int(links["shared_mers"].sum()), result.mean_identity(links)
        genes = *result.target.genes[ours], *result.query.genes[theirs]
        rows.append((*genes, len(links), mers, identity, result.query.name))
    columns = "target_gene target_name query_gene query_name matches shared_mers identity genome"
    write_table(path, columns.split(), rows)


def _summary(result: _Result) -> Json:
    """What the report shows, beside the matches themselves."""
    matches = result.comparison.matches
    settings = asdict(result.comparison.settings)
    del settings["memory_mb"]  # it changes no result, so it shouldn't change a file
    return {
        "target": {"name": result.target.name, "lengths": result.target.lengths},
        "query": {"name": result.query.name, "lengths": result.query.lengths},
        "settings": settings,
        "warnings": result.target.warnings + result.query.warnings,
        "lacks_contrast": lacks_contrast(matches),
        "matches": len(matches),
        "matched_bases": matched_bases(matches, "target"),
        "identity": result.mean_identity(matches),
        "synteny_blocks": len(result.comparison.synteny),
        "matches_in_synteny": int(np.count_nonzero(matches["synteny_block"])),
    }
