"""Rough places of contigs on the reference: from minimap2 if it is installed, or else our own."""

import logging
import tempfile
import threading
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path

from genarch.age.kmer_locator import KmerLocator
from genarch.age.sites import Piece

log = logging.getLogger(__name__)


class Locator:
    """Safe to share between threads. The index is built only if a contig needs it."""

    def __init__(self, reference: Mapping[str, str], preset: str, threads: int) -> None:
        self._reference, self._preset, self._threads = reference, preset, threads
        self._lock = threading.Lock()
        self._index: _Minimap2 | KmerLocator | None = None

    def pieces(self, contig: str) -> list[Piece]:
        with self._lock:
            if self._index is None and find_spec("mappy"):
                log.info("locating with minimap2")
                self._index = _Minimap2(self._reference, self._preset, self._threads)
            elif self._index is None:
                log.info("locating with the built-in locator, as mappy is not installed")
                self._index = KmerLocator(self._reference)
        return self._index.pieces(contig)


class _Minimap2:
    def __init__(self, reference: Mapping[str, str], preset: str, threads: int) -> None:
        """Indexes a clean copy, since minimap2 reads fewer kinds of file than we do."""
        import mappy

        self._names = list(reference)
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder) / "reference.fa"
            with copy.open("w", encoding="ascii") as file:
                for number, sequence in enumerate(reference.values()):
                    file.write(f">{number}\n{sequence}\n")
            self._aligner = mappy.Aligner(str(copy), preset=preset, n_threads=threads)

    def pieces(self, contig: str) -> list[Piece]:
        return [
            Piece(self._names[int(h.ctg)], h.r_st, h.r_en, h.q_st, h.q_en, h.strand < 0, h.cigar)
            for h in self._aligner.map(contig)
            if h.is_primary
        ]
