"""Whose reads a SAM, BAM or CRAM file holds, by the `SM` of its read groups."""

from typing import NamedTuple

from pysam import AlignmentFile

from genarch.errors import InputError
from genarch.formats.text import PathLike

_MOST_NAMED = 8


class Ownership(NamedTuple):
    samples: list[str]  # whose reads are used: one name, or none if the header gives none
    others: list[str]
    groups: frozenset[str] | None  # the IDs to use, where that isn't every record


def ownership(file: AlignmentFile, path: PathLike, sample: str) -> Ownership:
    """A file of one sample is taken whatever it calls that. Of several, one must be `sample`."""
    groups: dict[str, set[str]] = {}
    for line in str(file.header).splitlines():
        if line.startswith("@RG\t"):
            tags = {field[:2]: field[3:] for field in line.split("\t")[1:]}
            if tags.get("SM"):
                groups.setdefault(tags["SM"], set()).add(tags.get("ID", ""))
    if len(groups) <= 1:
        return Ownership(list(groups), [], None)
    if sample not in groups:
        raise InputError(
            f"{path}: its read groups name {len(groups)} samples ({listed(sorted(groups))}), and "
            f"none is '{sample}'. Give the sample one of these names in the sheet to use its reads "
            "alone. If they are all one person, give them one `SM` with `samtools reheader`."
        )
    return Ownership([sample], sorted(groups.keys() - {sample}), frozenset(groups[sample]))


def listed(samples: list[str]) -> str:
    return ", ".join(samples[:_MOST_NAMED]) + " and more" * (len(samples) > _MOST_NAMED)
