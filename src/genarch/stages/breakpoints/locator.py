"""Rough places of contigs on the reference, from minimap2."""

import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import mappy

from genarch.age.sites import Piece


class Locator:
    """Safe to share between threads. The index is built only if a contig needs it."""

    def __init__(self, reference: Mapping[str, str], preset: str, threads: int) -> None:
        self._reference, self._preset, self._threads = reference, preset, threads
        self._names = list(reference)
        self._lock = threading.Lock()
        self._aligner: Any = None

    def pieces(self, contig: str) -> list[Piece]:
        with self._lock:
            self._aligner = self._aligner or self._index()
        return [
            Piece(self._names[int(h.ctg)], h.r_st, h.r_en, h.q_st, h.q_en, h.strand < 0, h.cigar)
            for h in self._aligner.map(contig)
            if h.is_primary
        ]

    def _index(self) -> Any:
        """From a clean copy, since minimap2 reads fewer kinds of file than we do."""
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder) / "reference.fa"
            with copy.open("w", encoding="ascii") as file:
                for number, sequence in enumerate(self._reference.values()):
                    file.write(f">{number}\n{sequence}\n")
            return mappy.Aligner(str(copy), preset=self._preset, n_threads=self._threads)
