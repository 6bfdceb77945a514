"""The config's `phylogenies`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, ClassVar, Literal

from genarch.capo.settings import Errors, Method
from genarch.config.settings import Limits
from genarch.simulate.settings import MapNoise
from genarch.stages.panels import settings as panels

POSITION = 7
Null = Annotated[None, Limits(default=None)]  # run.yaml lists these keys when they are unset
Format = Literal[
    "auto", "sequence", "cmap", "opgen", "soma", "silico", "maligner", "valouev", "matrix"
]
Enzymes = str | tuple[str, ...] | Null


@dataclass(frozen=True, kw_only=True)
class Input:
    """An input is a path, or has either `path` or `locus`."""

    limits: ClassVar = Limits(
        anyOf=[
            {"type": "string"},
            {"required": ["path"], "not": {"required": ["locus"]}},
            {"required": ["locus"], "not": {"required": ["path"]}},
        ]
    )

    path: Annotated[str, Limits(minLength=1)] | None = None
    """A file, folder or pattern."""
    locus: str | None = None
    """A locus, each of whose panel haplotypes becomes a leaf."""
    name: str | int | Null = None
    """The leaf's name. For a file of several leaves, a prefix to their names."""
    records: Literal["auto", "contigs", "leaves"] = "auto"
    """Whether the file's records are the contigs of one leaf, or a leaf each. `auto` takes those of
    FASTA, GenBank, CMAP and SOMA .silico as contigs, unless the file is the only input."""
    format: Format = "auto"
    """The file's format; `soma` is SOMA's .opt."""
    unit: Literal["kb", "bp"] = "kb"
    """The unit of the sizes in a matrix."""
    enzyme: Enzymes = None
    """The enzymes that made this map file, in place of what the file says."""
    circular: bool | None = None
    """Overrides the entry's `circular`."""


@dataclass(frozen=True, kw_only=True)
class AllowedErrors(Errors):
    """The errors that comparisons allow for."""

    table: str | Null = None
    """A table of `size` and `sd` in bp, interpolated in place of `sizing`."""


@dataclass(frozen=True, kw_only=True)
class Phylogeny(Method):
    """A tree of genomes, panel haplotypes or optical maps."""

    inputs: Annotated[tuple[Annotated[str, Limits(minLength=1)] | Input, ...], Limits(minItems=1)]
    """A list of files, folders, patterns such as `maps/*.cmap`, and loci."""
    enzyme: Enzymes = None
    """A name (BamHI, Nt.BspQI, DLE-1), an IUPAC motif, or a list of them. Without it: the enzyme
    that the map files name, or BamHI if there are only sequences."""
    circular: bool = False
    """Whether each contig is a circle. Panel haplotypes are linear."""
    compare_to: tuple[str, ...] = ()
    """Newick trees to measure the partition metric against."""
    error_model: AllowedErrors = AllowedErrors()
    noise: MapNoise | None = None


@dataclass(frozen=True, kw_only=True)
class Config(panels.Config):
    section = "phylogenies"
    phylogenies: Mapping[str, Phylogeny] = field(default_factory=dict)
