"""Files as people really save them, and writes that leave all or nothing.

Compression and encoding come from a file's first bytes, never from its suffix.
"""

import codecs
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TextIO

from genarch.errors import InputError
from genarch.formats.file_ends import require_bgzf_text_end

PathLike = str | os.PathLike[str]

MAX_TEXT_BYTES = 2 << 30
GZIP_MAGIC = b"\x1f\x8b"
_OTHER_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or an Excel workbook",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
    b"\xfd7zXZ": "compressed with xz",
    b"BZh91AY": "compressed with bzip2",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
}
# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def require_file(path: PathLike) -> None:
    file = Path(path)
    if file.is_dir():
        raise InputError(f"{path}: this is a folder. Name a file.")
    if not file.exists():
        raise InputError(f"{path}: no such file. Relative paths start from {Path.cwd()}.")
    if not os.access(file, os.R_OK):
        raise InputError(f"{path}: the file can't be read. Check its permissions.")
    if file.is_file() and file.stat().st_size == 0:
        raise InputError(f"{path}: the file is empty. Check the step or transfer that made it.")


def read_chunks(path: PathLike, size: int = 1 << 20) -> Iterator[bytes]:
    """The file's content in non-empty pieces, unzipped if it is gzip or bgzip."""
    require_file(path)
    with Path(path).open("rb") as file:
        start = file.peek(8)
        for magic, kind in _OTHER_ARCHIVES.items():
            if start.startswith(magic):
                raise InputError(f"{path}: this is {kind}. Save it as plain text or gzip.")
        if start.startswith(GZIP_MAGIC):
            require_bgzf_text_end(Path(path))
            yield from filter(None, _unzip(path, file, size))
        else:
            yield from iter(lambda: file.read(size), b"")


def _unzip(path: PathLike, file: BinaryIO, size: int) -> Iterator[bytes]:
    member = zlib.decompressobj(wbits=31)
    try:
        while packed := file.read(1 << 16):
            while packed:
                if member.eof:
                    if not (packed := packed.lstrip(b"\0")):  # tape-style padding
                        break
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(packed, size)
                packed = member.unused_data if member.eof else member.unconsumed_tail
        yield member.flush()
    except zlib.error as error:
        raise InputError(f"{path}: the gzip data is damaged ({error}). Copy it again.") from None
    if not member.eof:
        raise InputError(f"{path}: the gzip file is truncated. Copy or download it again.")


def read_text(path: PathLike, limit: int = MAX_TEXT_BYTES) -> str:
    """The whole file, with every kind of line end as a newline."""
    data = bytearray()
    for chunk in read_chunks(path):
        data += chunk
        if len(data) > limit:
            raise InputError(f"{path}: over the limit of {limit >> 20} MB for this kind of file.")
    encoding = _encoding(bytes(data[:4]))
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        where = f"{path}, line {line}"
        raise InputError(f"{where}: this is not UTF-8 text. Save the file as UTF-8.") from None
    return _plain_newlines(text).rstrip("\x1a")


def read_lines(path: PathLike) -> Iterator[tuple[int, str]]:
    """Numbered lines without their ends, in bounded memory.

    Bytes outside UTF-8 become U+FFFD: in annotation and sequence files they sit in comments.
    """
    number, rest, decoder = 0, "", None
    for chunk in read_chunks(path):
        decoder = decoder or codecs.getincrementaldecoder(_encoding(chunk))("replace")
        text = rest + decoder.decode(chunk)
        held = "\r" if text.endswith("\r") else ""  # it may be half of a CRLF
        *lines, rest = _plain_newlines(text.removesuffix(held)).split("\n")
        rest += held
        yield from enumerate(lines, number + 1)
        number += len(lines)
    if rest := rest.rstrip("\r\x1a"):
        yield number + 1, rest


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if start[1:4:2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if start[0:3:2] == b"\0\0" else "utf-8"


def _plain_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A scratch path that becomes `path` only if the block finishes."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".partial.{target.name}")
    try:
        yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


@contextmanager
def writing(path: PathLike) -> Iterator[TextIO]:
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        yield file
