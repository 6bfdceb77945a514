"""Which format a file has, by its content, or by its suffix where the content leaves a doubt."""

import re
from itertools import accumulate, islice
from pathlib import Path

from genarch.errors import InputError
from genarch.formats.maps import fragments
from genarch.formats.maps.cmap import is_cmap_header, read_cmap
from genarch.formats.maps.lines import UNDECODED, Line, is_number, split_lines
from genarch.formats.maps.opgen import read_opgen
from genarch.formats.maps.records import KB, RestrictionMap
from genarch.formats.text import PathLike, read_chunks, read_lines

MAX_MAP_FILE_BYTES = 128 << 20
_UNITS = {"kb": KB, "bp": 1.0}
_SNIFFED_LINES = 200
_BY_SUFFIX = {
    ".cmap": "cmap",
    ".opt": "soma",
    ".silico": "silico",
    ".valouev": "valouev",
    ".matrix": "matrix",
}
_LINE_READERS = {
    "soma": fragments.read_soma_opt,
    "silico": fragments.read_soma_silico,
    "maligner": fragments.read_maligner,
    "valouev": fragments.read_valouev,
}


def detect_format(path: PathLike) -> str:
    """Return `sequence`, or the name of a map format."""
    head = [text[:100_000] for _, text in islice(read_lines(path), _SNIFFED_LINES)]
    start = next((text.strip() for text in head if text.strip() and text[0] not in ";#"), "")
    if start.startswith("<"):
        return "opgen"
    if re.match(r"[>@]|LOCUS\s", start):
        return "sequence"
    if any(text.upper().startswith("# BNX") for text in head):
        raise InputError(f"{path}: BNX holds raw molecules. Give the CMAP assembled from them.")
    lines = split_lines(path, "\n".join(head))
    if any(map(is_cmap_header, lines)):
        return "cmap"
    suffix = Path(re.sub(r"\.b?gz$", "", str(path).lower())).suffix
    found = _BY_SUFFIX.get(suffix) or _by_shape([ln for ln in lines if not ln.is_comment], suffix)
    if not found:
        raise InputError(
            f"{path}: this is not FASTA, GenBank, or a CMAP, OpGen XML, SOMA, Maligner, Valouev "
            "or matrix map. Check that it is the right file, or set this input's `format`."
        )
    return found


def _by_shape(lines: list[Line], suffix: str) -> str | None:
    has_valouev_body = any(map(fragments.is_valouev_body, lines[1:3]))
    if has_valouev_body and len(lines[0].words) != len(lines[1].words):
        return "valouev"
    rows = [line.words for line in fragments.without_titles(lines)]
    if not rows:
        return None
    if suffix == ".maps" or _counts_its_fragments(rows[0]):
        return "maligner"
    if len(rows) > 1 and len(rows[0]) == 3 and rows[0][2] == str(len(rows[1])):
        return "silico"
    if all(len(row) <= 2 and is_number(row[0]) for row in rows):
        return "soma"
    return "matrix" if sum(map(is_number, rows[0])) > 1 else None


def _counts_its_fragments(row: list[str]) -> bool:
    """Name, length and count open a Maligner row; a header that numbers its columns doesn't."""
    return len(row) > 3 and row[2] == str(len(row) - 3) and len(row[1]) > len(row[2])


def read_maps(path: PathLike, format: str, circular: bool, unit: str) -> list[RestrictionMap]:
    """Return a map for each record. `unit` is that of a matrix; other formats fix their own."""
    text = _read_map_text(path)
    if format == "opgen":
        maps = read_opgen(path, text, circular)
    else:
        lines = split_lines(path, text)
        rows = [line for line in lines if not line.is_comment]
        if undecoded := next((line for line in rows if UNDECODED in line.text), None):
            raise InputError(f"{undecoded.where}: this is not UTF-8 text. Save the file as UTF-8.")
        if format == "cmap":
            maps = read_cmap(path, lines, circular)
        elif format == "matrix":
            maps = fragments.read_matrix(rows, circular, _UNITS[unit])
        else:
            maps = _LINE_READERS[format](rows, circular)
    if not maps:
        raise InputError(f"{path}: the file holds no maps. Check that it is the right file.")
    return maps


def _read_map_text(path: PathLike) -> str:
    """Bytes outside UTF-8 pass here, since instruments write local paths into comments."""
    if any(size > MAX_MAP_FILE_BYTES for size in accumulate(map(len, read_chunks(path)))):
        raise InputError(
            f"{path}: over the limit of {MAX_MAP_FILE_BYTES >> 20} MB for a map file. "
            "Give assembled maps, not the molecules."
        )
    return "\n".join(text for _, text in read_lines(path))
