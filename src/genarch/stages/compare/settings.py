"""The config's `comparisons`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from genarch.combat.settings import Options
from genarch.config.settings import Limits
from genarch.stages.panels import settings as panels

POSITION = 6

GeneticCode = Literal[
    1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16,
    21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33
]  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class GenomeEntry:
    """A FASTA or GenBank file, or a mapping with either `file`, or `locus` and `haplotype`."""

    file: str | None = None
    """FASTA or GenBank file of any number of records."""
    locus: str | int | None = None
    """The entry of `loci` whose panel holds the haplotype."""
    haplotype: str | int | None = None
    """The haplotype's name in that panel."""
    name: Annotated[str, Limits(pattern=r"^[^\t\r\n]+(?!\n)$")] | None = None
    """The genome's name in the results; by default the file's or the haplotype's."""
    annotation: str | None = None
    """GFF3 or GenBank file with CDS features. A GenBank genome brings its own."""
    mask: str | None = None
    """BED file of repeats to skip."""
    genetic_code: GeneticCode | None = None
    """Overrides the comparison's `genetic_code` for this genome."""
    soft_mask: bool | None = None
    """Overrides the comparison's `soft_mask` for this genome."""


@dataclass(frozen=True, kw_only=True)
class ComparisonEntry(Options):
    """A comparison needs a `target` and a `query`."""

    target: str | GenomeEntry
    query: str | GenomeEntry | Annotated[tuple[str | GenomeEntry, ...], Limits(minItems=1)]
    """A genome, given like `target`, or a list of genomes to compare with the target."""
    genetic_code: GeneticCode = 1
    """NCBI's number for the translation table."""
    soft_mask: bool = True
    """Skip lower-case bases, unless the whole genome is in lower case."""
    ties: Literal["position", "random"] = "position"
    """Break ties in the marriage by `position`, or at `random` from the seed."""

    @property
    def genomes(self) -> list[GenomeEntry]:
        """The target, and then each query."""
        queries = self.query if isinstance(self.query, tuple) else (self.query,)
        return [GenomeEntry(file=g) if isinstance(g, str) else g for g in (self.target, *queries)]


@dataclass(frozen=True, kw_only=True)
class Config(panels.Config):
    section = "comparisons"
    comparisons: Mapping[str, ComparisonEntry] = field(default_factory=dict)
