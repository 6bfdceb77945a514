"""Opening SAM, BAM and CRAM files, with errors that name the fix and never a network request."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pysam

from genarch.errors import InputError
from genarch.formats import file_ends
from genarch.formats.text import GZIP_MAGIC, PathLike, require_file


@contextmanager
def open_alignments(
    path: PathLike, reference: PathLike | None = None, index: str | None = None
) -> Iterator[pysam.AlignmentFile]:
    """Also turns a failure to read, inside the block, into an `InputError`."""
    require_file(path)
    # Without these, htslib asks a server for any CRAM reference that it can't find.
    os.environ["REF_PATH"] = os.environ["REF_CACHE"] = os.devnull
    pysam.set_verbosity(0)
    is_cram = file_ends.is_cram(Path(path))
    (file_ends.require_cram_end if is_cram else file_ends.require_bam_end)(Path(path))
    with ExitStack() as stack:
        fasta = stack.enter_context(indexed_fasta(reference)) if reference and is_cram else None
        try:
            file = pysam.AlignmentFile(
                str(Path(path).absolute()),
                check_sq=False,
                reference_filename=fasta,
                index_filename=index,
            )
            with _closing(file):
                if not (file.is_sam or file.is_bam or file.is_cram):
                    raise ValueError("it is another format")
                if file.is_sam and file.compression == "NONE":
                    file_ends.require_sam_end(Path(path))
                yield file
        except InputError:
            raise
        except (OSError, ValueError, NotImplementedError) as error:
            raise _unreadable(path, is_cram, reference, error) from None


@contextmanager
def _closing(file: pysam.AlignmentFile) -> Iterator[None]:
    try:
        yield
    finally:
        with suppress(OSError):  # only repeats an error that reading has raised
            file.close()


def _unreadable(
    path: PathLike, is_cram: bool, reference: PathLike | None, error: Exception
) -> InputError:
    if is_cram and not reference:
        return InputError(
            f"{path}: this CRAM file can't be decoded without its reference. Give the FASTA "
            "file that it was made with as `reference`; genarch never downloads one."
        )
    if is_cram:
        return InputError(
            f"{path}: can't decode it with {reference} ({error}). Check that this is the "
            "reference that the CRAM file was made with, and that the file is whole."
        )
    return InputError(
        f"{path}: not a whole SAM, BAM or CRAM file ({error}). Check it with `samtools quickcheck`."
    )


@contextmanager
def indexed_fasta(path: PathLike) -> Iterator[str]:
    """A path to this FASTA file with an index beside it. Nothing is written to its own folder."""
    require_file(path)
    with Path(path).open("rb") as file:
        indexes = [".fai", ".gzi"] if file.read(2) == GZIP_MAGIC else [".fai"]
    if all(Path(f"{path}{suffix}").exists() for suffix in indexes):
        yield str(Path(path).absolute())
        return
    with tempfile.TemporaryDirectory() as folder:
        link = Path(folder) / "reference.fa"
        link.symlink_to(Path(path).absolute())
        try:
            pysam.FastaFile(str(link)).close()
        except (OSError, ValueError):
            raise InputError(
                f"{path}: can't index this reference. It must be FASTA, plain or compressed "
                "with bgzip (not gzip), with lines of equal length."
            ) from None
        yield str(link)


def records(file: pysam.AlignmentFile) -> Iterator[pysam.AlignedSegment]:
    """Every record in file order, even if the header names no contigs."""
    return file.fetch(until_eof=True)


def contig_lengths(file: pysam.AlignmentFile) -> dict[str, int]:
    return dict(zip(file.references, file.lengths, strict=True))


def spell_out_matches(
    path: PathLike, found: Iterable[pysam.AlignedSegment], reference: pysam.FastaFile | None
) -> None:
    """Puts the reference's base for each `=`. An MD tag can't: it holds only the other bases."""
    for record in found:
        if "=" not in (stored := record.query_sequence or ""):
            continue
        letters, contig = list(stored), record.reference_name or ""
        if reference is not None and _is_aligned_to(record, reference):
            start = record.reference_start
            bases = reference.fetch(contig, start, record.reference_end)
            for i, at in record.get_aligned_pairs(matches_only=True):
                if letters[i] == "=" and at - start < len(bases):
                    letters[i] = bases[at - start]
        if "=" in letters:
            raise InputError(
                f"{path}: read '{record.query_name}' has `=` for bases that match the reference. "
                "Give the FASTA file that the reads were aligned to as `reference`."
            )
        qualities = record.query_qualities  # setting the bases clears them
        record.query_sequence = "".join(letters)
        record.query_qualities = qualities


def _is_aligned_to(record: pysam.AlignedSegment, reference: pysam.FastaFile) -> bool:
    contig = record.reference_name or ""
    if record.is_unmapped or contig not in reference:
        return False
    return reference.get_reference_length(contig) == record.header.get_reference_length(contig)
