"""The config's `scaffolds`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from genarch.config.settings import Count, Limits, StageConfig
from genarch.scaffold.settings import Method
from genarch.simulate.settings import VariantRates

POSITION = 5


@dataclass(frozen=True, kw_only=True)
class Source:
    """Where a library's reads are."""

    fq1: str | None = None
    """FASTQ or FASTA of the first mates, or of interleaved pairs or single reads."""
    fq2: str | None = None
    """The second mates."""
    alignments: str | Annotated[tuple[str, ...], Limits(minItems=1, maxItems=2)] | None = None
    """SAM or BAM of the reads against `contigs`, or a list of two, one for each mate."""
    max_read_length: Annotated[int, Limits(minimum=20)] | None = None
    """Cut longer reads to this length."""

    @property
    def files(self) -> list[str]:
        if isinstance(self.alignments, tuple):
            return list(self.alignments)
        return [file for file in (self.fq1, self.fq2, self.alignments) if file is not None]


@dataclass(frozen=True, kw_only=True)
class Pairing:
    """What is stated about a library's pairs."""

    insert_size: Annotated[float, Limits(minimum=20, maximum=200000)] | None = None
    """The mean length of a fragment, reads included. Estimated if absent."""
    insert_sd: Annotated[float, Limits(maximum=100000, exclusiveMinimum=0)] | None = None
    """The standard deviation of that length. Estimated if absent."""
    orientation: Literal["auto", "fr", "rf"] = "auto"
    """`fr` for paired-end reads, `rf` for mate pairs, or `auto` to estimate it."""
    rank: Count | None = None
    """Libraries of lower rank link chains first. The default is the place in the list."""


@dataclass(frozen=True, kw_only=True)
class Library(Pairing, Source):
    """A library needs exactly one of `fq1`, `alignments` and `coverage`."""

    use: Literal["both", "contigs", "scaffolds"] = "both"
    """What the library is used for."""
    coverage: Annotated[float, Limits(maximum=1000, exclusiveMinimum=0)] | None = None
    """Simulate the library from `simulate`, at this depth over both haplotypes."""
    read_length: Annotated[int, Limits(minimum=30, maximum=1000)] = 150
    """The length of simulated reads."""
    errors: bool = True
    """Whether simulated reads have Illumina-like errors."""


@dataclass(frozen=True, kw_only=True)
class Simulate(VariantRates):
    """The diploid genome that libraries with `coverage` are simulated from."""

    genome: str
    """FASTA of the first haplotype."""
    second_haplotype: str | None = None
    """FASTA of the second haplotype. It is generated if absent."""

    @property
    def files(self) -> list[str]:
        return [file for file in (self.genome, self.second_haplotype) if file is not None]


@dataclass(frozen=True, kw_only=True)
class ContigSource:
    contigs: str | None = None
    """Contigs as FASTA or GFA 1. They are assembled from the libraries if absent."""
    depths: str | None = None
    """A table with the columns `contig` and `depth`, or the word `reads` to measure depths. If
    absent, depths come from the contigs' headers, or else from the reads."""
    k: Annotated[int, Limits(minimum=15, maximum=63)] | None = None
    """The assembler's k-mer length, an odd number. Chosen from the reads if absent."""
    min_count: Count | None = None
    """The assembler drops k-mers seen fewer times. Chosen from the reads if absent."""

    @property
    def depth_table(self) -> str | None:
        return None if self.depths == "reads" else self.depths

    @property
    def contig_files(self) -> list[str]:
        return [file for file in (self.contigs, self.depth_table) if file is not None]


@dataclass(frozen=True, kw_only=True)
class Entry(Method, ContigSource):
    """One diploid genome or region to assemble, scaffold and phase."""

    libraries: Annotated[tuple[Library, ...], Limits(maxItems=100)] = ()
    """The read libraries, shortest insert first."""
    soapdenovo: str | None = None
    """A SOAPdenovo library file. Its libraries follow those in `libraries`."""
    mapper: Literal["builtin", "bowtie2", "auto"] = "builtin"
    """What places reads on contigs. `auto` is Bowtie2 where it is installed."""
    excluded_edges: bool = False
    """Draw the edges that no scaffold uses in graph.dot too, dashed."""
    pair_status: bool = False
    """Write pair_status.tsv, which says how each pair was used."""
    truth: Annotated[tuple[str, ...], Limits(minItems=2, maxItems=2)] | None = None
    """FASTA files of the two true haplotypes, to evaluate the result against."""
    simulate: Simulate | None = None


@dataclass(frozen=True, kw_only=True)
class Config(StageConfig):
    section = "scaffolds"
    scaffolds: Mapping[str, Entry] = field(default_factory=dict)
