"""The built-in mapper with a memory: after an edit, only the stretches around it are mapped."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from genarch.mapping.builtin import map_reads
from genarch.mapping.pairing import MateHits, mate_hits
from genarch.mapping.placements import Placements
from genarch.panel.stretches import BAND, Stretches, find_stretches
from genarch.sequence.arrays import Indices, coverage
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.reads import Reads
from genarch.sequence.seeds import Sketch


class Remapper:
    def __init__(self, reads: Reads) -> None:
        self._reads = reads
        self._read_length = int(reads.bases.lengths.max(initial=1))
        self._numbers: dict[bytes, int] = {}  # of the stretches that `_placements` holds
        self._placements: Placements | None = None

    def hits(self, sequences: Sequence[Codes]) -> list[MateHits]:
        stretches = find_stretches(list(map(Sketch.of, sequences)), self._read_length)
        reaches = stretches.ends + self._read_length + 2 * BAND
        text, known = stretches.text.tobytes(), len(self._numbers)
        windows = zip(stretches.starts.tolist(), reaches.tolist(), strict=True)
        numbers = np.array(
            [self._numbers.setdefault(text[a:b], len(self._numbers)) for a, b in windows]
        )
        if len(self._numbers) > known:
            self._remember(_only(stretches, np.flatnonzero(numbers >= known), reaches))
        assert self._placements
        paths = replace(stretches, path_stretches=numbers[stretches.path_stretches])
        return [mate_hits(self._placements, paths, copy) for copy in range(len(sequences))]

    def _remember(self, stretches: Stretches) -> None:
        old, new = self._placements, map_reads(stretches, self._reads)
        if old:
            new = Placements(
                np.append(old.first_hits, old.first_hits[-1] + new.first_hits[1:]),
                np.append(old.strands, new.strands),
                np.append(old.offsets, new.offsets),
                np.append(old.costs, new.costs),
                new.mate_lengths,
            )
        self._placements = new


def _only(stretches: Stretches, wanted: Indices, reaches: Indices) -> Stretches:
    """With the other stretches' text blanked, so that no seed falls there."""
    depths = coverage(stretches.starts[wanted], reaches[wanted], len(stretches.text))
    text = np.where(depths[:-1] > 0, stretches.text, np.uint8(UNKNOWN))
    return replace(
        stretches, text=text, starts=stretches.starts[wanted], ends=stretches.ends[wanted]
    )
