"""The config's `comparisons`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from genarch.config.settings import Count, Limits
from genarch.stages.panels import settings as panels

POSITION = 6


@dataclass(frozen=True, kw_only=True)
class Genome:
    """A FASTA or GenBank file, or a mapping with either `file`, or `locus` and `haplotype`."""

    file: str | None = None
    """FASTA or GenBank file of any number of records."""
    locus: str | int | None = None
    """The entry of `loci` whose panel holds the haplotype."""
    haplotype: str | int | None = None
    """The haplotype's name in that panel."""
    name: Annotated[str, Limits(pattern="^[^\\t\\r\\n]+(?!\\n)$")] | None = None
    """The genome's name in the results; by default the file's or the haplotype's."""
    annotation: str | None = None
    """GFF3 or GenBank file with CDS features. A GenBank genome brings its own."""
    mask: str | None = None
    """BED file of repeats to skip."""
    genetic_code: (
        Literal[
            1,
            2,
            3,
            4,
            5,
            6,
            9,
            10,
            11,
            12,
            13,
            14,
            15,
            16,
            21,
            22,
            23,
            24,
            25,
            26,
            27,
            28,
            29,
            30,
            31,
            32,
            33,
        ]
        | None
    ) = None
    """Overrides the comparison's `genetic_code` for this genome."""
    soft_mask: bool | None = None
    """Overrides the comparison's `soft_mask` for this genome."""


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A comparison needs a `target` and a `query`."""

    target: str | Genome
    query: str | Genome | Annotated[tuple[str | Genome, ...], Limits(minItems=1)]
    """A genome, given like `target`, or a list of genomes to compare with the target."""
    genetic_code: Literal[
        1,
        2,
        3,
        4,
        5,
        6,
        9,
        10,
        11,
        12,
        13,
        14,
        15,
        16,
        21,
        22,
        23,
        24,
        25,
        26,
        27,
        28,
        29,
        30,
        31,
        32,
        33,
    ] = 1
    """NCBI's number for the translation table."""
    soft_mask: bool = True
    """Skip lower-case bases, unless the whole genome is in lower case."""
    one_to_one: bool = True
    """Keep only stable pairs. With `false`, a region keeps its paralogs too."""
    scheme: Literal["I", "II", "III"] = "I"
    """I groups mers by offset, II by J-interval, and III uses gapped pairs of mers."""
    k: Literal["auto"] | Annotated[int, Limits(minimum=3, maximum=10)] = "auto"
    """K, the residues in a mer, from 3 to 10 (5 in scheme III), or `auto` for the genomes'
    sizes."""
    interval: Annotated[int, Limits(minimum=30, maximum=30000, multipleOf=2)] = 300
    """J, the bases in a J-interval."""
    max_copies: Annotated[int, Limits(minimum=1, maximum=1000)] = 24
    """C. A mer with more copies in either genome is ignored."""
    min_shared: Literal["auto"] | Annotated[int, Limits(minimum=1, maximum=1000000)] = "auto"
    """T, the fewest mers that a group must share, or `auto`."""
    max_gap: Annotated[int, Limits(minimum=0, maximum=20)] = 5
    """M, the most residues between the two mers of scheme III."""
    window: Annotated[int, Limits(minimum=3, maximum=30000)] = 150
    """The most bases from one mer of a group to the next, in scheme I."""
    extend: bool = True
    """Align groups of mers into gene-sized blocks. With `false`, the groups are the matches."""
    second_pass: bool = True
    """Search the long unmatched reading frames again, with shorter mers. Needs `extend`."""
    drop_noncoding: bool = True
    """Drop short matches that are as well conserved out of frame. Needs `extend`."""
    max_evalue: Annotated[float, Limits(minimum=1e-200, maximum=1000000)] = 0.1
    """The blocks that unrelated genomes may share by chance, in each pass."""
    min_length: Annotated[int, Limits(minimum=3, maximum=1000000)] = 90
    """The fewest bases in a block."""
    max_partners: Annotated[int, Limits(minimum=1, maximum=1000000)] = 16
    """The most blocks that one reading frame of the target may offer."""
    chain_size: Count = 1
    """F. Keep only chains of at least this many matches; 1 turns chaining off."""
    chain_distance: Annotated[int, Limits(minimum=0, maximum=1000000)] = 10
    """E, the widest gap in a chain, in steps of half a J-interval."""
    synteny_gap: Literal["auto"] | Annotated[int, Limits(minimum=1, maximum=1000000000)] = "auto"
    """The widest gap in a synteny block, in bases, or `auto` for the density of matches."""
    ties: Literal["position", "random"] = "position"
    """Break ties in the marriage by `position`, or at `random` from the seed."""
    memory_mb: Annotated[int, Limits(minimum=16)] = 1000
    """Memory for the mer tables and hits. Less takes longer and gives the same results."""


@dataclass(frozen=True, kw_only=True)
class Config(panels.Config):
    comparisons: Mapping[str, Comparison] = field(default_factory=dict)

    @property
    def runs(self) -> bool:
        return bool(self.comparisons)
