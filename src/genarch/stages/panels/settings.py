"""The config's `loci` and `ncbi`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, ClassVar

from genarch.config.names import path_name
from genarch.config.settings import Limits, StageConfig, Whole

POSITION = 1

Accession = Annotated[str, Limits(pattern="^[A-Za-z0-9_.]+$")]
Url = Annotated[str, Limits(pattern="^https?://")]


def panel_path(locus: str, file: str = "panel.fa") -> str:
    return f"results/panels/{path_name(locus)}/{file}"


@dataclass(frozen=True, kw_only=True)
class LocusTables:
    haplotypes: str | None = None
    """Table with the columns `haplotype` and `structure`."""
    genes: str | None = None
    """Table with the columns `haplotype`, `gene`, `start` and `end`; or BED; or GFF3."""
    segments: str | None = None
    """BED file of your own segments on the haplotypes. An optional fourth column is the expected
    number of read pairs in the segment."""

    @property
    def tables(self) -> list[str]:
        return list(filter(None, [self.haplotypes, self.genes, self.segments]))


@dataclass(frozen=True, kw_only=True)
class LocusEntry(LocusTables):
    """A locus needs either `panel` or `accessions`, not both."""

    limits: ClassVar = Limits(oneOf=[{"required": ["panel"]}, {"required": ["accessions"]}])

    panel: str | None = None
    """FASTA or GenBank file of known haplotypes, one record each."""
    accessions: Annotated[tuple[Accession, ...], Limits(minItems=1, uniqueItems=True)] | None = None
    """NCBI nucleotide accessions to download as the panel."""
    regions: tuple[str, ...] = ()
    """Where the locus's reads lie in an indexed BAM or CRAM, as `chr19:54720000-54870000`."""
    reference: str | None = None
    """FASTA file of a genome, or of any piece of one that holds the locus. What resembles the locus
    elsewhere in it is modelled as a paralog."""
    decoys: str | tuple[str, ...] = ()
    """A FASTA file, or a list of them, with more sequence that reads may come from. It may hold the
    locus too."""

    @property
    def decoy_files(self) -> tuple[str, ...]:
        return (self.decoys,) if isinstance(self.decoys, str) else self.decoys

    @property
    def searched_files(self) -> list[str]:
        return list(filter(None, [self.reference, *self.decoy_files]))


@dataclass(frozen=True, kw_only=True)
class Ncbi:
    """Downloads by accession. The environment variable `NCBI_API_KEY` is sent if it is set."""

    url: Url = "https://eutils.ncbi.nlm.nih.gov/entrez/eutils/efetch.fcgi"
    """The EFetch service, or a mirror of it."""
    retries: Whole = 5
    """Further attempts after a failed request, each after twice the wait."""


@dataclass(frozen=True, kw_only=True)
class Config(StageConfig):
    section = "loci"
    loci: Mapping[str, LocusEntry] = field(default_factory=dict)
    ncbi: Ncbi = Ncbi()
