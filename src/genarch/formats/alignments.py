"""Opening SAM, BAM and CRAM files, with errors that name the fix and never a network request."""

import gzip
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pysam

from genarch.errors import InputError
from genarch.formats.text import PathLike, read_lines, require_file

Span = tuple[str, int, int]

_SMALL_CONTIG = 10_000_000
_DECOY = re.compile(r"decoy|hs37d5|hs38d1|_alt|_fix|_random|chrUn", re.IGNORECASE)
_REGION = re.compile(r"(.+?)(?::([\d,]*\d)-([\d,]*\d))?")


@contextmanager
def open_alignments(
    path: PathLike, reference: PathLike | None = None, index: str | None = None
) -> Iterator[pysam.AlignmentFile]:
    """Also turns a failure to read, inside the block, into an `InputError`."""
    require_file(path)
    # Without these, htslib asks a server for any CRAM reference that it can't find.
    os.environ["REF_PATH"] = os.environ["REF_CACHE"] = os.devnull
    pysam.set_verbosity(0)
    is_cram = _is_cram(path)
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
    if Path(f"{path}.fai").exists():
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


def unplaced_records(path: PathLike, reference: PathLike | None) -> Iterator[pysam.AlignedSegment]:
    """The unmapped reads at the end of an indexed file.

    In a CRAM file, htslib starts at the last of their containers that the index lists. So it gets
    an index that lists only the first.
    """
    with tempfile.TemporaryDirectory() as folder:
        index = None
        places = (Path(f"{path}.crai"), Path(path).with_suffix(".crai"))
        if _is_cram(path) and (crai := next(filter(Path.exists, places), None)):
            slices = [line for _, line in read_lines(crai) if line.startswith("-1\t")]
            if not slices:
                return
            index = f"{folder}/unplaced.crai"
            Path(index).write_bytes(gzip.compress(f"{slices[0]}\n".encode()))
        with open_alignments(path, reference, index) as file:
            yield from file.fetch("*")


def _is_cram(path: PathLike) -> bool:
    with Path(path).open("rb") as raw:
        return raw.read(4) == b"CRAM"


def can_seek(file: pysam.AlignmentFile, path: PathLike) -> bool:
    """Whether regions can be read alone. A sorted file that only lacks its index is an error."""
    if file.has_index():
        return True
    if not file.is_sam and re.search(r"^@HD.*\tSO:coordinate", str(file.header), re.MULTILINE):
        raise InputError(
            f"{path}: `regions` needs an index, and there is none. Make one with `samtools index`, "
            "or remove `regions` to read the whole file."
        )
    return False


def locus_spans(file: pysam.AlignmentFile, path: PathLike, regions: Sequence[str]) -> list[Span]:
    """The regions, and the small and decoy contigs that draw a locus's reads away; sorted."""
    lengths = dict(zip(file.references, file.lengths, strict=True))
    spans = [_span(path, region, lengths) for region in regions]
    named = {contig for contig, _, _ in spans}
    for contig, length in lengths.items():
        if contig not in named and (length < _SMALL_CONTIG or _DECOY.search(contig)):
            spans.append((contig, 0, length))
    return sorted(spans)


def _span(path: PathLike, region: str, lengths: dict[str, int]) -> Span:
    """Regions are 1-based and inclusive, as in samtools."""
    match = _REGION.fullmatch(region.strip())
    name, first, last = match.groups() if match and region not in lengths else (region, None, None)
    spellings = (name, name.removeprefix("chr"), f"chr{name}")
    contig = next((spelling for spelling in spellings if spelling in lengths), None)
    if contig is None:
        raise InputError(
            f"{path}: no contig for the region '{region}'; it has {', '.join(list(lengths)[:3])} "
            "and so on. Write regions as chr19:54720000-54870000, for this file's reference."
        )
    if first is None or last is None:
        return contig, 0, lengths[contig]
    start, end = max(int(first.replace(",", "")) - 1, 0), int(last.replace(",", ""))
    if not start < min(end, lengths[contig]):
        raise InputError(
            f"{path}: the region '{region}' is empty, or beyond the {lengths[contig]:,} bases of "
            f"{contig}. Check that it is for this file's reference."
        )
    return contig, start, min(end, lengths[contig])


def records_in(file: pysam.AlignmentFile, spans: Sequence[Span]) -> Iterator[pysam.AlignedSegment]:
    """The records that touch the sorted spans, each once."""
    covered: dict[str, int] = {}
    for contig, start, end in spans:
        done = covered.get(contig, 0)
        if end > done:
            found = file.fetch(contig, max(start, done), end)
            yield from (r for r in found if r.reference_start >= done) if done else found
            covered[contig] = end
