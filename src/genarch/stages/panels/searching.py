"""From a locus's `reference` and `decoys` to its paralogs.fa and paralogs.tsv."""

import logging
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from genarch.config.names import path_name
from genarch.errors import InputError
from genarch.formats.sequences import Record, iter_sequences, write_fasta
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike
from genarch.panel.paralogs.excerpts import Excerpt, Sought, find_excerpts
from genarch.panel.paralogs.selection import Finding, Role, judge
from genarch.stages.stored import JsonFormat

COLUMNS = "file", "contig", "start", "end", "strand", "identity", "role"
_EXCERPTS = JsonFormat("search")

log = logging.getLogger(__name__)


def search_file(
    file: PathLike, loci: Sequence[str], panels: Sequence[PathLike], folder: PathLike
) -> None:
    """Reads the file once, and leaves each locus's excerpts in the folder."""
    sought = [Sought.of(_haplotypes(panel)) for panel in panels]
    contigs = ((record.name, record.sequence) for record in iter_sequences(file))
    for locus, excerpts in zip(loci, find_excerpts(sought, contigs), strict=True):
        log.info("%s: %d places resemble %s", file, len(excerpts), locus)
        _EXCERPTS.write(_excerpts_path(folder, locus), {"excerpts": list(map(asdict, excerpts))})


def choose_paralogs(
    locus: str,
    panel: PathLike,
    reference: str | None,
    decoys: Sequence[str],
    folders: Sequence[PathLike],
    fasta: PathLike,
    table: PathLike,
) -> None:
    """`folders` has the search of the reference, if there is one, and then those of the decoys."""
    sources = [_read_excerpts(folder, locus) for folder in folders]
    findings = judge(_haplotypes(panel), sources if reference else [[], *sources])
    if reference:
        _require_locus(locus, reference, [each for each in findings if each.source == 0])
    files = [reference, *decoys]
    rows = (
        (files[f.source], f.contig, f.start, f.end, f.strand, f.identity, f.role.value)
        for f in findings
    )
    write_table(table, COLUMNS, rows)
    paralogs = [finding for finding in findings if finding.role is Role.PARALOG]
    write_fasta(fasta, (Record(each.name, each.sequence, each.description) for each in paralogs))
    log.info("%d paralogs, of %d bases", len(paralogs), sum(len(p.sequence) for p in paralogs))


def _require_locus(locus: str, reference: str, findings: Sequence[Finding]) -> None:
    if any(finding.role is Role.LOCUS for finding in findings):
        return
    nearest = "Nothing in it resembles the panel."
    if copies := [finding for finding in findings if finding.identity]:
        longest = max(copies, key=lambda copy: copy.end - copy.start)
        nearest = (
            f"Its longest match, of {longest.identity:.1%} identity in {longest.name}, "
            "is only a part of the locus or a paralog."
        )
    raise InputError(
        f"{reference}: the locus '{locus}' is not in this `reference`. {nearest} Give a genome, or "
        "a piece of one, that holds the locus; or list this file under `decoys`, which need not."
    )


def _haplotypes(panel: PathLike) -> list[str]:
    return [record.sequence for record in iter_sequences(panel)]


def _excerpts_path(folder: PathLike, locus: str) -> Path:
    return Path(folder) / f"{path_name(locus)}.json"


def _read_excerpts(folder: PathLike, locus: str) -> list[Excerpt]:
    return [Excerpt(**each) for each in _EXCERPTS.read(_excerpts_path(folder, locus))["excerpts"]]
