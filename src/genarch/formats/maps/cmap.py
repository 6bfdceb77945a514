"""Bionano CMAP 0.1 and 0.2: a row for each label, and one on channel 0 for each map's end.

The labels of all channels make one map. The header's count of maps is often wrong, so it is unused.
"""

import re

from genarch.errors import InputError
from genarch.formats.maps.enzymes import stated_motifs
from genarch.formats.maps.lines import Line
from genarch.formats.maps.records import Contig, RestrictionMap
from genarch.formats.text import PathLike

_COLUMNS = ["cmapid", "contiglength", "numsites", "siteid", "labelchannel", "position"]
_ENZYME = re.compile(r"(?:nickase recognition site|enzyme) *(\d+) *:[\s,;\"]*([^;\"\t]*)", re.I)


def is_cmap_header(line: Line) -> bool:
    return {"cmapid", "position"} <= set(_column_names(line))


def read_cmap(path: PathLike, lines: list[Line], circular: bool) -> list[RestrictionMap]:
    start = next((i for i, line in enumerate(lines) if is_cmap_header(line)), None)
    columns = _COLUMNS if start is None else _column_names(lines[start])
    if missing := [column for column in _COLUMNS if column not in columns]:
        raise InputError(f"{path}: the CMAP header lacks '{missing[0]}'. Export the file again.")
    indices = [columns.index(column) for column in _COLUMNS]
    maps: dict[str, list[Line]] = {}
    for line in lines[start or 0 :]:
        if not line.is_comment and line.cells[0].lower() != columns[0]:
            if len(line.cells) <= max(indices):
                raise InputError(
                    f"{line.where}: {len(line.cells)} cells, but a CMAP row needs "
                    f"{max(indices) + 1}. Check whether the file is truncated."
                )
            maps.setdefault(line.cells[indices[0]], []).append(line)
    motifs = _motifs([line for line in lines if line.is_comment])
    return [
        RestrictionMap(name, (_contig(rows, indices, circular),), motifs)
        for name, rows in maps.items()
    ]


def _column_names(line: Line) -> list[str]:
    names = [re.sub(r"^#h?\s*", "", cell.lower()) for cell in line.cells]
    return names if names[0] else names[1:]


def _contig(rows: list[Line], indices: list[int], circular: bool) -> Contig:
    first, sites = rows[0], []
    length = first.size(first.cells[indices[1]], "ContigLength")
    promised = first.count(first.cells[indices[2]], "NumSites")
    for row in rows:
        name, length_cell, _, _, channel, position_cell = (row.cells[i] for i in indices)
        if row.size(length_cell, "ContigLength") != length:
            raise InputError(
                f"{row.where}: map '{name}' had another ContigLength before. "
                "Give each map its own CMapId."
            )
        position = row.size(position_cell, "Position")
        if length < 1 or position > length + 1:
            raise InputError(
                f"{row.where}: Position {position_cell} is not within ContigLength {length_cell}. "
                "Check the row's columns."
            )
        if row.count(channel, "LabelChannel"):
            sites.append(min(position, length))
    if len(sites) == len(rows) < promised:  # no row marks the end
        raise InputError(
            f"{first.where}: map '{name}' stops after {len(sites)} of its {promised} sites. "
            "The file is truncated; copy it again."
        )
    return Contig.from_sites(sites, length, circular)


def _motifs(comments: list[Line]) -> frozenset[str]:
    """Return the motifs of all channels, or none if one channel's is unknown."""
    channels: dict[str, frozenset[str]] = {}
    for line in comments:
        if found := _ENZYME.search(line.text):
            channels[found[1]] = channels.get(found[1]) or stated_motifs(found[2].strip(", "))
    return frozenset().union(*channels.values()) if all(channels.values()) else frozenset()
