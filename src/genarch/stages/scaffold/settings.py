"""The config's `scaffolds`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from genarch.config.settings import Count, Limits, StageConfig

POSITION = 5


@dataclass(frozen=True, kw_only=True)
class Library:
    """A library needs exactly one of `fq1`, `alignments` and `coverage`."""

    fq1: str | None = None
    """FASTQ or FASTA of the first mates, or of interleaved pairs or single reads."""
    fq2: str | None = None
    """The second mates."""
    alignments: str | Annotated[tuple[str, ...], Limits(minItems=1, maxItems=2)] | None = None
    """SAM or BAM of the reads against `contigs`, or a list of two, one for each mate."""
    coverage: Annotated[float, Limits(maximum=1000, exclusiveMinimum=0)] | None = None
    """Simulate the library from `simulate`, at this depth over both haplotypes."""
    insert_size: Annotated[float, Limits(minimum=20, maximum=200000)] | None = None
    """The mean length of a fragment, reads included. Estimated if absent."""
    insert_sd: Annotated[float, Limits(maximum=100000, exclusiveMinimum=0)] | None = None
    """The standard deviation of that length. Estimated if absent."""
    orientation: Literal["auto", "fr", "rf"] = "auto"
    """`fr` for paired-end reads, `rf` for mate pairs, or `auto` to estimate it."""
    rank: Count | None = None
    """Libraries of lower rank link chains first. The default is the place in the list."""
    use: Literal["both", "contigs", "scaffolds"] = "both"
    """What the library is used for."""
    max_read_length: Annotated[int, Limits(minimum=20)] | None = None
    """Cut longer reads to this length."""
    read_length: Annotated[int, Limits(minimum=30, maximum=1000)] = 150
    """The length of simulated reads."""
    errors: bool = True
    """Whether simulated reads have Illumina-like errors."""


@dataclass(frozen=True, kw_only=True)
class Simulate:
    """The diploid genome that libraries with `coverage` are simulated from."""

    genome: str
    """FASTA of the first haplotype."""
    second_haplotype: str | None = None
    """FASTA of the second haplotype. It is generated if absent."""
    heterozygosity: Annotated[float, Limits(minimum=0, maximum=0.2)] = 0.04
    """SNPs and short indels for each base."""
    indel_share: Annotated[float, Limits(minimum=0, maximum=1)] = 0.1
    """The share of those that are indels."""
    svs_per_mb: Annotated[float, Limits(minimum=0, maximum=1000)] = 10
    """Deletions, insertions, duplications and inversions for each Mb."""
    max_sv_length: Annotated[int, Limits(minimum=50, maximum=1000000)] = 2000
    """Their lengths are log-uniform from 50 to this."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One diploid genome or region to assemble, scaffold and phase."""

    libraries: Annotated[tuple[Library, ...], Limits(maxItems=100)] = ()
    """The read libraries, shortest insert first."""
    soapdenovo: str | None = None
    """A SOAPdenovo library file. Its libraries follow those in `libraries`."""
    contigs: str | None = None
    """Contigs as FASTA or GFA 1. They are assembled from the libraries if absent."""
    depths: str | None = None
    """A table with the columns `contig` and `depth`, or the word `reads` to measure depths. If
    absent, depths come from the contigs' headers, or else from the reads."""
    k: Annotated[int, Limits(minimum=15, maximum=63)] | None = None
    """The assembler's k-mer length, an odd number. Chosen from the reads if absent."""
    min_count: Count | None = None
    """The assembler drops k-mers seen fewer times. Chosen from the reads if absent."""
    mapper: Literal["builtin", "bowtie2", "auto"] = "builtin"
    """What places reads on contigs. `auto` is Bowtie2 where it is installed."""
    mode: Literal["diploid", "greedy"] = "diploid"
    """`diploid`, or the paper's haploid `greedy` mode."""
    min_support: Count = 2
    """The fewest reads or pairs that make a link, or that phase two bubbles."""
    classifier: Literal["mlp", "svm", "forest", "logistic", "rule"] = "mlp"
    """What judges imperfect bubbles. `rule` needs no training."""
    diploid_depth: Annotated[float, Limits(exclusiveMinimum=0)] | None = None
    """The depth of homozygous contigs, in the unit of the depths. Estimated if absent."""
    excluded_edges: bool = False
    """Draw the edges that no scaffold uses in graph.dot too, dashed."""
    pair_status: bool = False
    """Write pair_status.tsv, which says how each pair was used."""
    truth: Annotated[tuple[str, ...], Limits(minItems=2, maxItems=2)] | None = None
    """FASTA files of the two true haplotypes, to evaluate the result against."""
    simulate: Simulate | None = None


@dataclass(frozen=True, kw_only=True)
class Config(StageConfig):
    scaffolds: Mapping[str, Entry] = field(default_factory=dict)

    @property
    def runs(self) -> bool:
        return bool(self.scaffolds)
