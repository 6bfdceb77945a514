"""The config's `phylogenies`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, ClassVar, Literal

from genarch.config.settings import Amount, Limits
from genarch.stages.panels import settings as panels

POSITION = 7
Null = Annotated[None, Limits(default=None)]  # run.yaml lists these keys when they are unset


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
    format: Literal[
        "auto", "sequence", "cmap", "opgen", "soma", "silico", "maligner", "valouev", "matrix"
    ] = "auto"
    """The file's format; `soma` is SOMA's .opt."""
    unit: Literal["kb", "bp"] = "kb"
    """The unit of the sizes in a matrix."""
    enzyme: str | tuple[str, ...] | Null = None
    """The enzymes that made this map file, in place of what the file says."""
    circular: bool | None = None
    """Overrides the entry's `circular`."""


@dataclass(frozen=True, kw_only=True)
class ErrorModel:
    """The errors that comparisons allow for."""

    sizing: Annotated[float, Limits(minimum=0.0001, maximum=10)] = 0.1
    """C in sd = C * sqrt(size), with both in kb."""
    resolution: Annotated[float, Limits(minimum=0, maximum=100000)] = 1000
    """The distance in bp at which half of neighbouring cuts are missed."""
    table: str | Null = None
    """A table of `size` and `sd` in bp, interpolated in place of `sizing`."""


@dataclass(frozen=True, kw_only=True)
class Mers:
    """Settings for `similarity: mers`."""

    k: Annotated[int, Limits(minimum=1, maximum=20)] = 3
    """Fragments in a mer."""
    rho: Annotated[float, Limits(minimum=0.01, maximum=1)] = 0.8
    """The least overlap of two fragments' error intervals, as a share of their union."""


@dataclass(frozen=True, kw_only=True)
class Soma:
    """Settings for `similarity: opgen`."""

    deviations: Annotated[float, Limits(minimum=0.01)] = 2
    """The error budget, in standard deviations."""
    min_score: Annotated[float, Limits(minimum=0.01)] = 3
    """The score that a local alignment must exceed. An exact fragment scores 1."""


@dataclass(frozen=True, kw_only=True)
class Noise:
    """If present, simulates measuring every map. `{}` is the thesis's noise."""

    sizing: Annotated[float, Limits(minimum=0, maximum=10)] = 0.1
    """C in sd = C * sqrt(size), with both in kb."""
    resolution: Amount = 1000
    """The distance in bp at which half of neighbouring cuts are missed."""
    missed_cuts: Annotated[float, Limits(minimum=0, exclusiveMaximum=1)] = 0
    """The share of sites that the enzyme misses."""
    false_cuts: Annotated[float, Limits(minimum=0, maximum=1000)] = 0
    """False cuts per megabase."""


@dataclass(frozen=True, kw_only=True)
class Phylogeny:
    """A tree of genomes, panel haplotypes or optical maps."""

    inputs: Annotated[tuple[Annotated[str, Limits(minLength=1)] | Input, ...], Limits(minItems=1)]
    """A list of files, folders, patterns such as `maps/*.cmap`, and loci."""
    enzyme: str | tuple[str, ...] | Null = None
    """A name (BamHI, Nt.BspQI, DLE-1), an IUPAC motif, or a list of them. Without it: the enzyme
    that the map files name, or BamHI if there are only sequences."""
    circular: bool = False
    """Whether each contig is a circle. Panel haplotypes are linear."""
    similarity: Literal["sites", "mers", "opgen"] = "sites"
    """`sites` counts the sites shared within alignments, `mers` is the thesis's count of fragment
    mers, and `opgen` is the share of length that SOMA aligns."""
    tree: Literal["nj", "upgma"] = "nj"
    """Neighbour joining or UPGMA."""
    merge: Literal["single", "multi"] = "single"
    """Join the best pair in each round, or every disjoint stable pair."""
    replicates: Annotated[int, Limits(minimum=0, maximum=10000)] = 100
    """Resamplings for the support values; 0 for none."""
    compare_to: tuple[str, ...] = ()
    """Newick trees to measure the partition metric against."""
    error_model: ErrorModel = ErrorModel()
    mers: Mers = Mers()
    soma: Soma = Soma()
    noise: Noise | None = None


@dataclass(frozen=True, kw_only=True)
class Config(panels.Config):
    phylogenies: Mapping[str, Phylogeny] = field(default_factory=dict)

    @property
    def runs(self) -> bool:
        return bool(self.phylogenies)
