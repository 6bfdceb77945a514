"""SOAPdenovo's library file, read as the `libraries` of a `scaffolds` entry."""

import os
from pathlib import Path
from typing import Any

from genarch.errors import InputError
from genarch.formats.tables import parse_integer
from genarch.formats.text import PathLike, read_text

MAX_BYTES = 1 << 20
MAX_PATH_LENGTH = 4000
_USES = {1: "contigs", 2: "scaffolds", 3: "both", 4: "contigs"}
_NUMBERS = {"avg_ins", "asm_flags", "rank", "reverse_seq", "rd_len_cutoff", "max_rd_len"}
_IGNORED = {"pair_num_cutoff", "map_len"}
_FIRST_MATES, _SECOND_MATES, _LONE_FILES = {"q1", "f1"}, {"q2", "f2"}, {"q", "f", "p"}

Line = tuple[str, str, str]  # where, key, value


def read_soapdenovo(path: PathLike) -> list[dict[str, Any]]:
    """One library for each pair of files, or lone file."""
    blocks: list[list[Line]] = [[]]
    for number, line in enumerate(read_text(path, MAX_BYTES).split("\n"), 1):
        key, _, value = (part.strip() for part in line.partition("="))
        if key.upper() == "[LIB]":
            blocks.append([])
        elif key and not key.startswith("#"):
            blocks[-1].append((f"{path}, line {number}", key.lower(), value))
    libraries = [each for block in blocks[1:] for each in _libraries(blocks[0] + block, Path(path))]
    if not libraries:
        raise InputError(f"{path}: no [LIB] block with read files. Add one, with q1= and q2=.")
    return libraries


def _libraries(lines: list[Line], path: Path) -> list[dict[str, Any]]:
    numbers: dict[str, int] = {}
    files: list[dict[str, Any]] = []
    unpaired: list[tuple[str, str]] = []
    for where, key, value in lines:
        if key in _NUMBERS:
            numbers[key] = parse_integer(value.partition("#")[0].strip(), f"{where}: '{key}'")
            if numbers[key] < 0 or numbers.get("asm_flags", 3) not in _USES:
                raise InputError(f"{where}: '{key}' is out of range. See SOAPdenovo's manual.")
        elif key in _FIRST_MATES:
            unpaired.append((where, _locate(where, value, path)))
        elif key in _SECOND_MATES:
            if not unpaired:
                raise InputError(f"{where}: '{key}' has no {key[0]}1 before it. Add that line.")
            files.append({"fq1": unpaired.pop(0)[1], "fq2": _locate(where, value, path)})
        elif key in _LONE_FILES:
            files.append({"fq1": _locate(where, value, path)})
        elif key not in _IGNORED:
            fix = "Convert the BAM with `samtools fastq`." if key == "b" else "Remove the line."
            raise InputError(f"{where}: '{key[:40]}' is not a key that genarch reads. {fix}")
    if unpaired:
        raise InputError(f"{unpaired[0][0]}: this file has no mate. Add its q2= or f2= line.")
    lengths = [numbers[key] for key in ("rd_len_cutoff", "max_rd_len") if numbers.get(key)]
    settings = {
        "insert_size": numbers.get("avg_ins"),
        "orientation": {0: "fr", 1: "rf"}.get(numbers.get("reverse_seq", -1), "auto"),
        "rank": numbers.get("rank"),
        "use": _USES[numbers.get("asm_flags", 3)],
        "max_read_length": min(lengths, default=None),
    }
    return [each | {key: value for key, value in settings.items() if value} for each in files]


def _locate(where: str, file: str, path: Path) -> str:
    """From the working directory, as SOAPdenovo does, or else from beside the library file."""
    if not 0 < len(file) <= MAX_PATH_LENGTH or "\0" in file:
        raise InputError(f"{where}: this names no file. Write a path after the =.")
    beside = path.parent / file
    return str(beside) if not os.path.lexists(file) and os.path.lexists(beside) else file
