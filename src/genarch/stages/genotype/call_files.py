"""A call's folder. Positions are on each haplotype's record as the user gave it."""

from collections.abc import Iterator
from dataclasses import astuple
from itertools import combinations_with_replacement, islice, product
from pathlib import Path

import numpy as np

from genarch.formats.sequences import Record, write_fasta
from genarch.formats.tables import write_table
from genarch.sage.assignment import best_place_counts
from genarch.sage.call import Call, NoCall
from genarch.sage.confidence import tied_rows
from genarch.sequence.dna import decode
from genarch.sequence.reads import Reads
from genarch.stages.genotype.assigned_bam import write_assigned
from genarch.stages.genotype.diagnosis import diagnose
from genarch.stages.genotype.jobs import Calling
from genarch.stages.genotype.locus import Locus
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.read_account import read_account
from genarch.stages.genotype.summary import CALL
from genarch.stages.stored import Json

RANKING = ["rank", "haplotype1", "haplotype2", "structure1", "structure2", "score", "kind"]
RANKING += ["alignment_only", "alignment_cost", "unmatched_cost", "coverage_cost", "allele_cost"]
COVERAGE = ["copy", "haplotype", "start", "end", "expected", "before", "after"]
MISFITS = ["haplotype", "start", "end", "evidence", "observed", "expected"]
GENES = ["gene", "copies", "basis", "on_haplotypes", "by_depth"]
_MAX_RANKING_ROWS = 1000
_MAX_TIES = 50


def write_call(folder: Path, call: Call | NoCall, placed: Placed, job: Calling) -> None:
    """A no-call gets the same files, with no rows."""
    subject, locus, recruited = job.subject, placed.locus, placed.recruited
    summary: Json = {"sample": subject.sample, "locus": subject.locus}
    summary |= {"mapper": job.mapper, "model": job.settings.model}
    summary |= {"recruited": len(recruited.reads), "duplicates": recruited.duplicates}
    summary |= {"kept_share": recruited.kept_share, "depth": round(call.depth, 2)}
    summary |= {"reads": read_account(call, recruited)}
    doubts = diagnose(call, placed)
    summary |= {"warnings": list(doubts), "evidence": doubts}
    if isinstance(call, NoCall):
        summary |= {"status": "no_call", "scored": call.scored_reads}
        tables: list[list] = [[], [], [], []]
    else:
        summary |= _summary(call, locus)
        genes = [astuple(gene) for gene in call.genes]
        ranking = list(islice(_ranking_rows(call, locus), _MAX_RANKING_ROWS))
        tables = [ranking, list(_coverage_rows(call)), summary["misfits"], genes]
    layouts = {"ranking": RANKING, "coverage": COVERAGE, "misfits": MISFITS, "genes": GENES}
    for (name, columns), rows in zip(layouts.items(), tables, strict=True):
        write_table(folder / f"{name}.tsv", columns, rows)
    _write_sequences(folder, call, locus, recruited.reads, subject.sample)
    CALL.write(folder / "call.json", summary)


def _summary(call: Call, locus: Locus) -> Json:
    panel, inserts = locus.panel, call.model.sample.inserts
    tied = (pair for row in tied_rows(call.ranking) for pair in _haplotype_sets(call, row))
    rival = [] if call.phase_rival is None else next(_haplotype_sets(call, call.phase_rival))
    return {
        "status": "called",
        "haplotypes": [panel.names[h] for h in call.haplotypes],
        "structures": [locus.structures.get(h, "") for h in call.haplotypes],
        "quality": call.quality,
        "ties": [[panel.names[h] for h in pair] for pair in islice(tied, 1, _MAX_TIES + 1)],
        "phase_rival": [locus.structures.get(h) or panel.names[h] for h in rival],
        "score": round(float(call.ranking.scores[call.ranking.best]), 2),
        "search_gap": round(call.ranking.unproven_gap, 2),
        "solves": call.ranking.solves,
        "scored": len(call.model.fragments),
        "variation": round(call.measured.depth.variation, 3),
        "insert": [inserts.median, round(inserts.deviation, 1)],
        "error_rate": round(call.differences.error_rate, 5),
        "divergence": round(call.differences.divergence, 6),
        "copies": {gene.gene: gene.copies for gene in call.genes},
        "paralogs": dict(zip(panel.paralog_names, call.measured.paralog_copies, strict=True)),
        "layouts": [
            {
                "length": panel.record_length(h),
                "genes": [[g, *panel.turned(h, a, b)] for g, a, b in locus.genes.get(h, ())],
            }
            for h in call.haplotypes
        ],
        "misfits": [
            [
                panel.names[misfit.haplotype],
                *panel.turned(misfit.haplotype, misfit.start, misfit.end),
                *(misfit.kind, round(misfit.observed), round(misfit.expected)),
            ]
            for misfit in call.misfits
        ],
    }


def _haplotype_sets(call: Call, row: int) -> Iterator[tuple[int, ...]]:
    """A genotype spelt with each of the haplotypes that are identical where it is scored."""
    genotype = call.ranking.genotype(row)
    twins = [call.model.classes[member] for member in genotype]
    if len(set(genotype)) == 1:
        return combinations_with_replacement(twins[0], len(genotype))
    return product(*twins)


def _ranking_rows(call: Call, locus: Locus) -> Iterator[list[object]]:
    ranking, model = call.ranking, call.model
    rank = 1
    for row in ranking.order.tolist():
        genotype = ranking.genotype(row)
        cell = genotype[0], genotype[-1]
        parts = (
            [*ranking.parts[row], model.surcharges[cell]] if row in ranking.parts else [None] * 4
        )
        kind = "exact" if ranking.is_exact[row] else "lower_bound"
        for haplotypes in _haplotype_sets(call, row):
            names = [*(locus.panel.names[h] for h in haplotypes), ""][:2]
            structures = [*(locus.structures.get(h, "") for h in haplotypes), ""][:2]
            score = f"{ranking.scores[row]:.2f}"
            yield [rank, *names, *structures, score, kind, int(model.alignment_only[cell]), *parts]
            rank += 1


def _coverage_rows(call: Call) -> Iterator[list[object]]:
    panel, templates = call.model.sample.panel, call.model.templates(call.genotype)
    unbalanced = best_place_counts(templates, call.model.unmatched)
    for copy, (member, haplotype) in enumerate(zip(call.genotype, call.haplotypes, strict=True)):
        segments = call.model.segments[member]
        depths = (templates[copy].expected, unbalanced[copy], call.assignment.counts[copy])
        rows = zip(segments.starts, segments.ends, *np.round(depths, 1).tolist(), strict=True)
        for interval, counts in sorted((panel.turned(haplotype, a, b), n) for a, b, *n in rows):
            yield [copy + 1, panel.names[haplotype], *interval, *counts]


def _write_sequences(
    folder: Path, call: Call | NoCall, locus: Locus, reads: Reads, sample: str
) -> None:
    panel = locus.panel
    records: list[Record] = []
    copies = []
    if isinstance(call, Call):
        for haplotype, mates in zip(call.haplotypes, call.aligned, strict=True):
            name, codes = panel.names[haplotype], panel.as_given(haplotype)
            is_repeat = any(record.name == name for record in records)
            records.append(Record(f"{name}.copy2" if is_repeat else name, decode(codes)))
            mates = mates.moved(panel.record_positions(haplotype))
            copies.append(mates.mirrored(len(codes)) if panel.is_reversed[haplotype] else mates)
    write_fasta(folder / "haplotypes.fa", records)
    contigs = [(record.name, len(record.sequence)) for record in records]
    write_assigned(folder / "assigned.bam", sample, contigs, copies, reads)
