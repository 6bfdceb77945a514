"""The wanted reads of a SAM, BAM or CRAM file, as sequenced and with their mates.

A mate is usually close by in the file. The rest are fetched through the index or, without one, in
a second pass that stops at the last of them. Only wanted reads are ever held for long.
"""

import logging
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, islice
from typing import Protocol

import numpy as np
from pysam import (
    FDUP,
    FQCFAIL,
    FREVERSE,
    FSECONDARY,
    FSUPPLEMENTARY,
    AlignedSegment,
    AlignmentFile,
    FastaFile,
)

from genarch.formats.alignment_index import can_seek, has_own_index, records_in, unplaced_records
from genarch.formats.alignments import (
    contig_lengths,
    indexed_fasta,
    open_alignments,
    records,
    spell_out_matches,
)
from genarch.formats.clues import Cover, absent_mate_clues, region_clues
from genarch.formats.mate_pairing import Fragment, Pairing
from genarch.formats.read_groups import listed, ownership
from genarch.formats.record_bases import (
    bases_of,
    qualities_of,
    sequenced_bases,
    stored_sequences,
)
from genarch.formats.regions import ExtraSpan, Span, locus_spans, merged, region_spans
from genarch.formats.tally import Tally
from genarch.formats.text import PathLike
from genarch.sequence.arrays import Flags
from genarch.sequence.reads import Ragged, Reads

_NOT_PRIMARY = FSECONDARY | FSUPPLEMENTARY
_SKIPPED = {"secondary": _NOT_PRIMARY, "qc_fail": FQCFAIL, "duplicate_flag": FDUP}
_BATCH = 8192
_QUALITY_SAMPLE = 8  # records of each batch
_NEARBY = 20_000  # closer mates are fetched in one sweep

log = logging.getLogger(__name__)


class Wish(Protocol):
    def may_take(self, mates: Ragged) -> Flags:
        """The reads to join with their mates."""

    def needs_mate(self, mates: Ragged) -> Flags:
        """Of those, the ones whose mates are worth a search if they are not close by."""


@dataclass(frozen=True)
class AlignedLane:
    path: PathLike
    reference: PathLike | None = None
    sample: str = ""  # whose reads to take, if the file has several people's
    regions: Sequence[str] = ()
    extra_spans: Sequence[ExtraSpan] = ()


def iter_aligned_reads(lane: AlignedLane, wish: Wish, tally: Tally) -> Iterator[Reads]:
    """Batches of the fragments that have a wanted mate."""
    with ExitStack() as stack:
        yield from _Reader(lane, wish, tally, stack).batches()


class _Reader:
    def __init__(self, lane: AlignedLane, wish: Wish, tally: Tally, stack: ExitStack) -> None:
        self.lane, self.wish, self.tally, self.stack = lane, wish, tally, stack
        self.file = stack.enter_context(open_alignments(lane.path, lane.reference))
        samples, others, self.groups = ownership(self.file, lane.path, lane.sample)
        tally.samples = sorted({*tally.samples, *samples})
        tally.other_samples = sorted({*tally.other_samples, *others})
        if others:
            log.info("%s: leaving out the reads of %s", lane.path, listed(others))
        regions: list[Span] = []
        self.spans: list[Span] = []  # none, if the whole file is read
        if lane.regions and can_seek(self.file, lane.path):
            lengths = contig_lengths(self.file)
            regions = region_spans(lane.path, lengths, lane.regions)
            self.spans = locus_spans(lengths, regions, lane.extra_spans)
            tally.read_by_regions = True
        elif lane.regions:
            log.info("%s is not sorted and indexed, so all of it is read", lane.path)
        self.regions, self.cover = Cover(regions), Cover(self.spans)

    def batches(self) -> Iterator[Reads]:
        source = self._in(self.file, self.spans) if self.spans else records(self.file)
        pairing: Pairing | None = None
        previous: list[AlignedSegment] = []
        while found := list(islice(source, _BATCH)):
            usable, bases = self._counted(found)
            if not usable:
                continue
            pairing = Pairing(usable) if pairing is None else pairing
            is_wanted = self.wish.may_take(bases)
            whole = list(pairing.add(compress(usable, is_wanted.tolist())))
            others = list(compress(usable, (~is_wanted).tolist()))
            whole += pairing.offer(others)
            whole += pairing.offer(previous if is_wanted.any() else ())
            previous = others
            yield self._reads(whole)
        if pairing:
            yield from self._with_distant_mates(pairing)

    def _with_distant_mates(self, pairing: Pairing) -> Iterator[Reads]:
        waiting = pairing.waiting
        needs_mate = self.wish.needs_mate(bases_of([each.first for each in waiting]))
        is_sought = needs_mate & [each.first.is_paired for each in waiting]
        unsought = list(compress(waiting, ~is_sought))
        for name, record, _ in unsought:
            pairing.give_up(name, record)
        yield self._reads(unsought)
        if not pairing:
            return
        path, reference = self.lane.path, self.lane.reference
        log.info("%s: looking for %d distant mates", path, is_sought.sum())
        held = {id(each.first) for each in waiting}
        with open_alignments(path, reference) as file:
            spans = _mate_spans(pairing.waiting)
            source = self._in(file, spans) if has_own_index(path) else records(file)
            while pairing and (found := list(islice(source, _BATCH))):
                primary = (r for r in found if not r.flag & _NOT_PRIMARY and self._is_own(r))
                yield self._reads([self._joined(each, held) for each in pairing.offer(primary)])
        log.info("%s: %d reads have no mate in the file", path, len(pairing.waiting))
        self.tally.clues += absent_mate_clues(pairing.waiting)
        yield self._reads(pairing.waiting)

    def _joined(self, fragment: Fragment, held: set[int]) -> Fragment:
        """Counts a mate that the first pass didn't meet, and leaves out one that is flagged."""
        name, first, second = fragment
        assert second is not None
        own, mate = (first, second) if id(first) in held else (second, first)
        if self.spans and self.cover.misses(mate):
            self._counted([mate])
        if mate.flag & (FDUP | FQCFAIL):
            return Fragment(name, own)
        self._spell_out([mate], stored_sequences([mate]))
        return fragment

    def _in(self, file: AlignmentFile, spans: Sequence[Span]) -> Iterator[AlignedSegment]:
        return chain(records_in(file, spans), unplaced_records(self.lane.path, self.lane.reference))

    def _counted(self, found: list[AlignedSegment]) -> tuple[list[AlignedSegment], Ragged]:
        """The usable records, and their bases."""
        flags = np.array([record.flag for record in found])
        is_usable = np.ones(len(found), dtype=np.bool_)
        if self.groups is not None:
            is_usable[:] = [self._is_own(record) for record in found]
            self.tally.skip("other_sample", int(np.sum(~is_usable)))
        for reason, bits in _SKIPPED.items():
            is_skipped = is_usable & (flags & int(bits) > 0)
            self.tally.skip(reason, int(is_skipped.sum()))
            is_usable &= ~is_skipped
        usable = list(compress(found, is_usable.tolist()))
        sequences = self._spell_out(usable, stored_sequences(usable))
        bases = sequenced_bases(sequences, flags[is_usable] & int(FREVERSE) > 0)
        self.tally.add_reads(bases.lengths)
        self.tally.sample_qualities(qualities_of(usable[:_QUALITY_SAMPLE]).data)
        return usable, bases

    def _is_own(self, record: AlignedSegment) -> bool:
        return self.groups is None or (record.has_tag("RG") and record.get_tag("RG") in self.groups)

    def _spell_out(self, found: list[AlignedSegment], sequences: list[str]) -> list[str]:
        if "=" not in "".join(sequences):
            return sequences
        spell_out_matches(self.lane.path, found, self._reference)
        return stored_sequences(found)

    @cached_property
    def _reference(self) -> FastaFile | None:
        if not self.lane.reference:
            return None
        indexed = self.stack.enter_context(indexed_fasta(self.lane.reference))
        return self.stack.enter_context(FastaFile(indexed))

    def _reads(self, fragments: list[Fragment]) -> Reads:
        for fragment in fragments if self.spans else ():
            self.tally.clues += region_clues(fragment, self.regions, self.cover)
        rows = [mate for _, first, second in fragments for mate in (first, second)]
        names = Ragged.of([fragment.name.encode() for fragment in fragments])
        return Reads(names, bases_of(rows), qualities_of(rows))


def _mate_spans(lone: Sequence[Fragment]) -> list[Span]:
    places = ((r.next_reference_name, r.next_reference_start) for _, r, _ in lone)
    return merged(((contig, at, at + 1) for contig, at in places if contig and at >= 0), _NEARBY)
