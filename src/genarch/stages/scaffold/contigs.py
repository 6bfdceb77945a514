"""The stage's contigs: the user's own, or unitigs assembled from the libraries."""

import json
import logging
from dataclasses import replace

from genarch.config.completion import Settings
from genarch.errors import InputError
from genarch.formats.contigs import read_contigs, read_depths, write_contigs
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.text import PathLike, writing
from genarch.scaffold.contigs import Contigs, n50
from genarch.scaffold.unitigs import assemble
from genarch.stages.scaffold.jobs import depth_files
from genarch.stages.scaffold.sources import iter_library

MAX_CONTIGS = 10_000_000

log = logging.getLogger(__name__)


def make_contigs(settings: Settings, gfa: PathLike, fasta: PathLike, summary: PathLike) -> None:
    facts: Settings = {}
    if "contigs" in settings:
        contigs = read_contigs(settings["contigs"])
    else:
        contigs, facts = _assemble(settings)
    if len(contigs) > MAX_CONTIGS:
        raise InputError(
            f"{settings.get('contigs', gfa)}: {len(contigs):,} contigs, over the limit of "
            f"{MAX_CONTIGS:,}. Scaffold one region or chromosome at a time."
        )
    if "depths" in settings:
        depths = read_depths(settings["depths"], contigs.names) if depth_files(settings) else None
        contigs = replace(contigs, depths=depths)
    facts |= {"contigs": len(contigs), "bases": int(contigs.lengths.sum())}
    facts |= {"n50": n50(contigs.lengths), "overlaps": len(contigs.overlaps)}
    log.info("%s", facts)
    write_contigs(gfa, contigs)
    write_fasta(fasta, map(Record, contigs.names, contigs.sequences))
    with writing(summary) as file:
        json.dump({"format": 1} | facts, file, indent=1)


def _assemble(settings: Settings) -> tuple[Contigs, Settings]:
    read_sets = [reads.bases for each in settings["libraries"] for reads in iter_library(each)]
    assembly = assemble(read_sets, settings.get("k"), settings.get("min_count"))
    if not len(assembly.contigs):
        raise InputError(
            f"{settings['libraries'][0]['fq1']}: nothing could be assembled: no {assembly.k}-mer "
            f"occurs {assembly.min_count} or more times in the reads. Add reads, or lower `k` or "
            "`min_count`."
        )
    return assembly.contigs, {"k": assembly.k, "min_count": assembly.min_count}
