"""Error models as JSON, and the aligned reads that one is learned from."""

from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import fields
from itertools import islice

import numpy as np
import pysam

from genarch.errors import InputError
from genarch.formats.alignments import indexed_fasta, open_alignments, records
from genarch.formats.text import PathLike, require_file
from genarch.sequence.dna import UNKNOWN, Codes, encode
from genarch.simulate.errors import Difference, ErrorModel, ObservedRead, learn_errors
from genarch.stages.stored import JsonFormat

_PROFILE = JsonFormat("error profile")
_READS_TO_LEARN_FROM = 200_000
_UNUSABLE = pysam.FUNMAP | pysam.FSECONDARY | pysam.FSUPPLEMENTARY | pysam.FDUP | pysam.FQCFAIL


def learn_profile(alignments: PathLike, reference: PathLike | None, profile: PathLike) -> None:
    model = learn_errors(read_observed(alignments, reference))
    _PROFILE.write(profile, {name: table.tolist() for name, table in vars(model).items()})


def read_error_model(path: PathLike) -> ErrorModel:
    require_file(path)
    with suppress(ValueError, KeyError, TypeError):
        stored = _PROFILE.read(path)
        model = ErrorModel(*(np.array(stored[field.name], float) for field in fields(ErrorModel)))
        if (
            model.qualities.shape == model.substitutions.shape
            and model.qualities.shape[:2] == model.insertions.shape == model.deletions.shape
            and np.allclose(model.qualities.sum(axis=2), 1)
        ):
            return model
    raise InputError(f"{path}: not an error profile of this genarch. Learn it from a BAM again.")


def read_observed(path: PathLike, reference: PathLike | None) -> list[ObservedRead]:
    """The first aligned reads, compared with `reference` or else by their MD tags."""
    with ExitStack() as stack:
        fasta = None
        if reference:
            fasta = stack.enter_context(
                pysam.FastaFile(stack.enter_context(indexed_fasta(reference)))
            )
        file = stack.enter_context(open_alignments(path, reference))
        usable = (r for r in records(file) if not r.flag & _UNUSABLE and r.query_qualities)
        reads = [
            _observed(record, _reference_bases(path, record, fasta))
            for record in islice(usable, _READS_TO_LEARN_FROM)
        ]
    if not reads:
        raise InputError(f"{path}: no aligned reads with qualities to learn errors from.")
    return reads


def _reference_bases(
    path: PathLike, record: pysam.AlignedSegment, fasta: pysam.FastaFile | None
) -> Codes:
    if fasta is not None and (record.reference_name or "") in fasta:
        return encode(
            fasta.fetch(record.reference_name, record.reference_start, record.reference_end)
        )
    if not record.has_tag("MD"):
        raise InputError(
            f"{path}: read '{record.query_name}' has no MD tag. Give the FASTA file that holds "
            f"'{record.reference_name}' as `simulation.reference`, or run `samtools calmd`."
        )
    return encode(record.get_reference_sequence())


def _observed(record: pysam.AlignedSegment, reference: Codes) -> ObservedRead:
    qualities = np.array(record.query_qualities, dtype=np.uint8)
    last, start = len(qualities) - 1, record.reference_start
    differences = [
        Difference((record.reference_id, start + at), last - i if record.is_reverse else i, size)
        for i, at, size in _differences(record, reference)
    ]
    return ObservedRead(
        mate=int(record.is_read2),
        qualities=qualities[::-1] if record.is_reverse else qualities,
        span=(record.reference_id, start, start + len(reference)),
        differences=differences,
    )


def _differences(record: pysam.AlignedSegment, reference: Codes) -> Iterator[tuple[int, int, int]]:
    """(offset in the read, offset in the reference, bases inserted)."""
    letters = record.query_sequence or ""
    read = encode(letters)
    i = at = 0
    for operation, size in record.cigartuples or []:
        if operation in (pysam.CMATCH, pysam.CEQUAL, pysam.CDIFF):
            ours, theirs = read[i : i + size], reference[at : at + size]
            for step in np.flatnonzero((ours != theirs) & (theirs != UNKNOWN)).tolist():
                if letters[i + step] != "=":
                    yield i + step, at + step, 0
            i, at = i + size, at + size
        elif operation in (pysam.CINS, pysam.CSOFT_CLIP):
            if operation == pysam.CINS:
                yield i, at, size
            i += size
        elif operation == pysam.CDEL:
            yield min(i, len(read) - 1), at, -size
            at += size
