"""A reconstruction's folder. Each haplotype is on the strand of its called record."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from genarch.config.names import path_name
from genarch.formats import variants as vcf
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.tables import Row, write_table
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import STRUCTURAL_SIZE
from genarch.reconstruct.genes import GeneLifter, LiftedGene
from genarch.reconstruct.refine import Kept, Reconstruction
from genarch.reconstruct.scoring import Fit
from genarch.reconstruct.unresolved import Interval, unphased, unresolved
from genarch.reconstruct.variants import Variant, variants_of
from genarch.sage.doubts import Doubts
from genarch.sequence.dna import decode, reverse_complement_codes
from genarch.stages.genotype.jobs import Subject
from genarch.stages.genotype.locus import Locus
from genarch.stages.genotype.placed import Placed
from genarch.stages.reconstruct.diagnosis import warnings_of
from genarch.stages.reconstruct.summary import SUMMARY
from genarch.stages.stored import Json

TABLES = {
    "genes": ["gene", "copies", "called_copies", "partial_copies"],
    "annotation": ["haplotype", "gene", "start", "end", "extent", "nearest", "shared_landmarks"],
    "unresolved": ["haplotype", "start", "end", "reason"],
    "unphased": ["haplotype", "start", "end"],
    "coverage": ["state", "copy", "start", "end", "expected", "assigned"],
}
_FIELDS = [
    vcf.Field("KIND", "1", "String", "SNV, MNV or INDEL; from 50 bp, DEL, INS, DUP, INV or CPX"),
    vcf.Field("CHANGE", ".", "Integer", "The changes that made this variant, the latest first"),
    vcf.Field("SOURCE", ".", "String", "What proposed each change"),
    vcf.Field("DONOR", ".", "String", "The panel haplotypes that the changes copied from"),
    vcf.Field("SUPPORT", ".", "Integer", "Read pairs that each change explains better"),
    vcf.Field("GAIN", ".", "Float", "Each change's gain in score, over all of its variants"),
]


@dataclass(frozen=True)
class Called:
    haplotypes: list[int]
    records: list[str]  # their names in the call's haplotypes.fa
    genes: list[Row]  # the call's genes.tsv
    doubts: Doubts


@dataclass(frozen=True)
class _Copy:
    name: str
    record: str
    draft: Draft
    is_reversed: bool

    def spelled(self, codes: np.ndarray) -> str:
        return decode(reverse_complement_codes(codes) if self.is_reversed else codes)

    def turned(self, start: int, end: int) -> tuple[int, int]:
        length = self.draft.whole_length
        return (length - end, length - start) if self.is_reversed else (start, end)

    def placed(self, start: int, end: int) -> tuple[int, int]:
        """An interval of the draft's window, on the written haplotype."""
        return self.turned(start + self.draft.window[0], end + self.draft.window[0])


def write_no_call(folder: Path, subject: Subject, doubts: Doubts) -> None:
    """The same files, with no rows."""
    write_fasta(folder / "haplotypes.fa", [])
    vcf.write_vcf(folder / "changes.vcf.gz", [], {}, _FIELDS)
    for name, columns in TABLES.items():
        write_table(folder / f"{name}.tsv", columns, [])
    _write_summary(folder, subject, {"status": "no_call"}, doubts)


def write_reconstruction(
    folder: Path, result: Reconstruction, placed: Placed, called: Called
) -> None:
    subject, locus = placed.subject, placed.locus
    sample, place = path_name(subject.sample), path_name(subject.locus)
    copies = [
        _Copy(f"{sample}#{n + 1}#{place}", called.records[n], draft, locus.panel.is_reversed[h])
        for n, (h, draft) in enumerate(zip(called.haplotypes, result.drafts, strict=True))
    ]
    variants = [variants_of(copy.draft, copy.is_reversed) for copy in copies]
    genes = lift_genes(result, locus, called.haplotypes, placed.visible)
    intervals = unresolved(result)
    tables = {
        "genes": list(_gene_rows(genes, called.genes)),
        "annotation": list(_annotation_rows(copies, genes)),
        "unresolved": _interval_rows(copies, intervals),
        "unphased": [row[:3] for row in _interval_rows(copies, unphased(result))],
        "coverage": list(_coverage_rows(copies, result)),
    }
    write_fasta(folder / "haplotypes.fa", map(_record, copies))
    _write_changes(folder / "changes.vcf.gz", copies, variants, result.kept)
    for name, columns in TABLES.items():
        write_table(folder / f"{name}.tsv", columns, tables[name])
    doubts = warnings_of(result, intervals, called.doubts)
    _write_summary(folder, subject, _summary(result, copies, variants, tables), doubts)


def _write_summary(folder: Path, subject: Subject, summary: Json, doubts: Doubts) -> None:
    labels = {"sample": subject.sample, "locus": subject.locus}
    SUMMARY.write(
        folder / "summary.json", labels | summary | {"warnings": list(doubts), "evidence": doubts}
    )


def lift_genes(
    result: Reconstruction, locus: Locus, haplotypes: Sequence[int], visible: Sequence[int]
) -> list[list[LiftedGene]]:
    known = {h: locus.genes[h] for h in [*haplotypes, *visible] if h in locus.genes}
    lifter = GeneLifter.of(locus.panel, known)
    own = {
        h: [(gene, *locus.panel.before_filling(h, a, b)) for gene, a, b in known.get(h, ())]
        for h in haplotypes
    }
    return [
        lifter.lift(draft, locus.panel.names[haplotype], own[haplotype])
        for haplotype, draft in zip(haplotypes, result.drafts, strict=True)
    ]


def _record(copy: _Copy) -> Record:
    start, end = copy.placed(*copy.draft.shared)
    description = f"called={copy.record} refined={start}-{end}"
    return Record(copy.name, copy.spelled(copy.draft.whole), description)


def _write_changes(
    path: Path, copies: Sequence[_Copy], variants: Sequence[list[Variant]], kept: Sequence[Kept]
) -> None:
    records = []
    for copy, own in zip(copies, variants, strict=True):
        reference = copy.spelled(copy.draft.called)
        for start, end, inserted, kind, changes in own:
            made_by = [kept[number] for number in changes]
            info = {
                "KIND": kind,
                "CHANGE": [number + 1 for number in changes],
                "SOURCE": [each.change.source.value for each in made_by],
                "DONOR": list(dict.fromkeys(filter(None, (each.change.donor for each in made_by)))),
                "SUPPORT": [each.credit.support for each in made_by],
                "GAIN": [round(each.credit.gain, 1) for each in made_by],
            }
            record = vcf.replacement(copy.record, reference, start, end, decode(inserted))
            records.append(record._replace(info=info))
    vcf.write_vcf(path, records, {copy.record: len(copy.draft.called) for copy in copies}, _FIELDS)


def _gene_rows(genes: Sequence[list[LiftedGene]], called: Sequence[Row]) -> Iterator[list]:
    """A gene that the call inferred beyond a record's end still counts."""
    counts = Counter((lifted.gene, lifted.is_whole) for own in genes for lifted in own)
    for row in called:
        if not row["copies"]:  # it lies outside the scored interval
            yield [row["gene"], None, None, None]
            continue
        gene, before = row["gene"], row.integer("copies")
        cut_off = before - row.integer("on_haplotypes") if row["basis"] == "inferred" else 0
        yield [gene, counts[gene, True] + cut_off, before, counts[gene, False]]


def _annotation_rows(copies: Sequence[_Copy], genes: Sequence[list[LiftedGene]]) -> Iterator[list]:
    for copy, own in zip(copies, genes, strict=True):
        for start, end, gene, is_whole, source, share in own[:: -1 if copy.is_reversed else 1]:
            extent = "whole" if is_whole else "partial"
            yield [copy.name, gene, *copy.turned(start, end), extent, source, share]


def _interval_rows(copies: Sequence[_Copy], intervals: Sequence[Interval]) -> list[list]:
    return sorted(
        [copies[copy].name, *copies[copy].placed(start, end), reason]
        for copy, start, end, reason in intervals
    )


def _coverage_rows(copies: Sequence[_Copy], result: Reconstruction) -> Iterator[list]:
    states: list[tuple[str, Fit, list[Draft]]] = [
        ("before", result.before, result.evidence.drafts),
        ("after", result.after, result.drafts),
    ]
    for state, fit, drafts in states:
        for number, (own, draft) in enumerate(zip(fit.copies, drafts, strict=True)):
            copy = _Copy("", "", draft, copies[number].is_reversed)
            spans = map(copy.placed, own.segments.starts.tolist(), own.segments.ends.tolist())
            rows = zip(spans, own.expected.round(1).tolist(), own.counts.tolist(), strict=True)
            yield from ([state, number + 1, *span, *counts] for span, *counts in sorted(rows))


def _summary(
    result: Reconstruction,
    copies: Sequence[_Copy],
    variants: Sequence[list[Variant]],
    tables: Mapping[str, list],
) -> Json:
    structural = [
        [number + 1, kind, start, end, len(inserted), *_evidence(result.kept, changes)]
        for number, own in enumerate(variants)
        for start, end, inserted, kind, changes in own
        if max(end - start, len(inserted)) >= STRUCTURAL_SIZE
    ]
    return {
        "status": "changed" if any(variants) else "unchanged",
        "haplotypes": [copy.name for copy in copies],
        "called": [copy.record for copy in copies],
        "score_before": round(result.before.score, 1),
        "score_after": round(result.after.score, 1),
        "rounds": len(result.round_gains),
        "small_variants": sum(map(len, variants)) - len(structural),
        "structural": structural,
        "unresolved_bases": sum(end - start for _, start, end, _ in tables["unresolved"]),
        "phase_blocks": len(result.blocks),
        "copies": {
            gene: [now, before] for gene, now, before, _ in tables["genes"] if now is not None
        },
    }


def _evidence(kept: Sequence[Kept], changes: Sequence[int]) -> tuple[str, int, int]:
    """Of the change that gained most."""
    change, credit, _ = max((kept[number] for number in changes), key=lambda k: k.credit.gain)
    return change.source.value, credit.support, round(credit.gain)
