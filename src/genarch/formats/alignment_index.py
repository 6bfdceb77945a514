"""Reading a BAM or CRAM file through its index, once that is known to be its own.

Copies lose their dates, so an index is judged by content: the file's records must start and end
where the index says that they do.
"""

import gzip
import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from pysam import AlignedSegment, AlignmentFile

from genarch.errors import InputError
from genarch.formats.alignments import open_alignments, records
from genarch.formats.file_ends import cram_end_size, is_cram
from genarch.formats.regions import Span
from genarch.formats.text import PathLike, read_lines

_CONTAINER_HEADER_BYTES = range(8, 4096)
_UNPLACED = "-1\t"


def can_seek(file: AlignmentFile, path: PathLike) -> bool:
    """Whether regions can be read alone. A sorted file without a good index is an error."""
    if has_own_index(path):
        return True
    if file.has_index():
        raise InputError(
            f"{path}: its index, {_index_of(path)}, is of another version of the file, and would "
            "lose reads. Delete it, and make a new one with `samtools index`."
        )
    if not file.is_sam and re.search(r"^@HD.*\tSO:coordinate", str(file.header), re.MULTILINE):
        raise InputError(
            f"{path}: `regions` needs an index, and there is none. Make one with `samtools index`, "
            "or remove `regions` to read the whole file."
        )
    return False


def has_own_index(path: PathLike) -> bool:
    with open_alignments(path) as file:
        if not file.has_index():
            return False
        try:
            return _crai_fits(Path(path)) if file.is_cram else _bam_index_fits(file, Path(path))
        except (OSError, ValueError, IndexError):  # it led into the middle of a block or record
            return False


def _bam_index_fits(file: AlignmentFile, path: Path) -> bool:
    first = next(records(file), None)
    counted = [own.contig for own in file.get_index_statistics() if own.total]
    if first is None or first.reference_name is None:
        return not counted
    if next(file.fetch(first.reference_name), None) != first:
        return False
    if not counted:  # counts are optional, and without them the index names no end
        return True
    on_last_contig = next(file.fetch(counted[-1]), None)
    after_placed = next(file.fetch("*"), None)
    if after_placed is None:
        return on_last_contig is not None and file.tell() >> 16 <= path.stat().st_size
    return on_last_contig is not None and after_placed.reference_id < 0


def _crai_fits(path: Path) -> bool:
    """The last container that it lists must be the last in the file."""
    offsets = [int(line.split("\t")[3]) for line in _crai_lines(path)]
    with path.open("rb") as raw:
        # With none listed, that is the header's container, which follows the file's definition.
        last = raw.seek(max(offsets, default=26))
        content = raw.read(4)
    header = path.stat().st_size - cram_end_size(path) - last - int.from_bytes(content, "little")
    return header in _CONTAINER_HEADER_BYTES


def _crai_lines(path: PathLike) -> list[str]:
    return [line for _, line in read_lines(_index_of(path)) if line]


def _index_of(path: PathLike) -> Path:
    """The first that htslib would find."""
    suffixes = [".crai"] if is_cram(Path(path)) else [".csi", ".bai"]
    places = [p for end in suffixes for p in (Path(f"{path}{end}"), Path(path).with_suffix(end))]
    return next(filter(Path.exists, places), places[0])


def records_in(file: AlignmentFile, spans: Sequence[Span]) -> Iterator[AlignedSegment]:
    """The records that touch the sorted spans, each once."""
    covered: dict[str, int] = {}
    for contig, start, end in spans:
        done = covered.get(contig, 0)
        if end > done:
            found = file.fetch(contig, max(start, done), end)
            yield from (r for r in found if r.reference_start >= done) if done else found
            covered[contig] = end


def unplaced_records(path: PathLike, reference: PathLike | None) -> Iterator[AlignedSegment]:
    """The unmapped reads at the end of an indexed file.

    In a CRAM file, htslib starts at the last of their containers that the index lists. So it gets
    an index that lists only the first.
    """
    with tempfile.TemporaryDirectory() as folder:
        index = None
        if is_cram(Path(path)):
            slices = [line for line in _crai_lines(path) if line.startswith(_UNPLACED)]
            if not slices:
                return
            index = f"{folder}/unplaced.crai"
            Path(index).write_bytes(gzip.compress(f"{slices[0]}\n".encode()))
        with open_alignments(path, reference, index) as file:
            yield from file.fetch("*")
