"""The reads inside a novel insertion, which share nothing with the panel and weren't recruited.

The contigs at open junctions bait the sample's reads again. Each catch reaches about one insert
further, and baits the next. A small input is held in memory for that; a large one is read again
for each step, so only a few steps are taken.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from genarch.recruit.bait import Bait, read_kmers
from genarch.recruit.catch import Catch, Recruited
from genarch.sequence.dna import Codes
from genarch.sequence.reads import Ragged, Reads
from genarch.stages.genotype.jobs import ReadSource
from genarch.stages.genotype.recruiting import baited_reads

MAX_HELD_BASES = 100_000_000
_MAX_STEPS = 150
_TAKES_ALL = Bait(np.full(1, 0xFF, dtype=np.uint8))

log = logging.getLogger(__name__)


@dataclass
class Fishing:
    source: ReadSource
    recruited: Recruited
    read_length: int
    keep_duplicates: bool
    max_passes: int

    def __call__(self, tails: Sequence[Codes]) -> Reads:
        """Stops at as many reads as were recruited: by then, the bait is a repeat."""
        if not self.max_passes:
            return Reads.concatenate([])
        # Those that a flank claimed stay out, or the bait would walk into the flank.
        known = set(self.recruited.reads.names.as_bytes())
        kmers, caught = read_kmers(Ragged.of(tails)), list[Reads]()
        for _ in range(_MAX_STEPS if self._held else self.max_passes):
            reads = self._catch(Bait.of(kmers))
            names = reads.names.as_bytes()
            reads = reads.take(np.flatnonzero([name not in known for name in names]))
            if not len(reads) or len(known) + len(reads) > 2 * len(self.recruited.reads):
                break
            known.update(names)
            caught.append(reads)
            kmers = np.concatenate([read_kmers(each.bases) for each in caught[-3:]])
        return Reads.concatenate(caught)

    def _catch(self, bait: Bait) -> Reads:
        most = len(self.recruited.reads.bases.data)
        catch = Catch(bait, 2 * most, kept_share=self.recruited.kept_share)
        for reads in self._held or baited_reads(self.source, bait):
            catch.offer(reads)
        return catch.cleaned(self.read_length, self.keep_duplicates).reads

    @cached_property
    def _held(self) -> list[Reads] | None:
        held, room = [], MAX_HELD_BASES
        for reads in baited_reads(self.source, _TAKES_ALL):
            room -= len(reads.bases.data)
            if room < 0:
                log.info("the sample's reads will be read in passes")
                return None
            held.append(reads)
        log.info("the sample's reads fit in memory")
        return held
