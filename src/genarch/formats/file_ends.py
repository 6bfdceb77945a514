"""Files that were cut short at a point where what is left still reads as whole."""

import os
from pathlib import Path

from genarch.errors import InputError

_BGZF_START = b"\x1f\x8b\x08\x04"
_BGZF_FIELD = b"BC\x02\x00"  # at byte 12, followed by the block's size less one
_LARGEST_BLOCK = 1 << 16
_FULL_BLOCK, _LONGEST_LINE = 64_000, 200  # writers stop a little short of the largest, at a line
_CRAM_END_MARK = b"\xe0EOF"  # the start position of the last container, at its byte 9
_CRAM_END_SIZES = {b"\2\1": 30, b"\3\0": 38, b"\3\1": 38}  # by version
_FETCH_AGAIN = "Copy or download it again."


def is_bgzf(path: Path) -> bool:
    start = _start(path, 16)
    return start.startswith(_BGZF_START) and start.endswith(_BGZF_FIELD)


def is_cram(path: Path) -> bool:
    return _start(path, 4) == b"CRAM"


def cram_end_size(path: Path) -> int:
    """The bytes in the end-of-file container, which came with version 2.1."""
    return _CRAM_END_SIZES.get(_start(path, 6)[4:], 0)


def require_cram_end(path: Path) -> None:
    if (size := cram_end_size(path)) and _end(path, size)[9:13] != _CRAM_END_MARK:
        raise InputError(
            f"{path}: the file is cut short: it lacks CRAM's end-of-file container. {_FETCH_AGAIN}"
        )


def require_bam_end(path: Path) -> None:
    if is_bgzf(path) and _last_block_content(path) != 0:
        raise InputError(
            f"{path}: not a whole file: it is cut short, and lacks the end-of-file block. "
            + _FETCH_AGAIN
        )


def require_bgzf_text_end(path: Path) -> None:
    """Illumina's converters write no end-of-file block, so only a full last block is suspect."""
    if not (path.is_file() and is_bgzf(path)):
        return
    start = _start(path, _LARGEST_BLOCK)
    first = int.from_bytes(start[: int.from_bytes(start[16:18], "little") + 1][-4:], "little")
    if (_last_block_content(path) or 0) >= max(_FULL_BLOCK, first - _LONGEST_LINE):
        raise InputError(
            f"{path}: the file is cut short: it ends on a full bgzip block, with no end-of-file "
            f"block. {_FETCH_AGAIN} If its checksum is right, add that block with "
            "`bgzip -c </dev/null >>FILE`."
        )


def require_sam_end(path: Path) -> None:
    """A last line may lack its newline, but then not the fields that those before it have."""
    *lines, last = _end(path, _LARGEST_BLOCK).split(b"\n")
    tabs = [line.count(b"\t") for line in lines[1:] if line and not line.startswith(b"@")]
    if last.strip() and last.count(b"\t") < min(tabs, default=0):
        raise InputError(f"{path}: the file is cut short inside its last record. {_FETCH_AGAIN}")


def _last_block_content(path: Path) -> int | None:
    """Its size, unless the file ends in something other than a whole BGZF block."""
    end = _end(path, _LARGEST_BLOCK)
    at = len(end)
    while (at := end.rfind(_BGZF_START, 0, at)) >= 0:
        size = int.from_bytes(end[at + 16 : at + 18], "little") + 1
        if end[at + 12 : at + 16] == _BGZF_FIELD and at + size == len(end):
            return int.from_bytes(end[-4:], "little")
    return None


def _start(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        return file.read(size)


def _end(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - size, 0))
        return file.read()
