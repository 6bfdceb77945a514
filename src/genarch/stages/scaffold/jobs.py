"""An entry as each job's files, and just the settings that the job reads."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from genarch.config.names import path_name
from genarch.config.schema import complete, schema_of
from genarch.config.settings import only, parse
from genarch.formats.soapdenovo import read_soapdenovo
from genarch.scaffold.settings import Method, Settings
from genarch.stages.scaffold.settings import ContigSource, Entry, Library, Pairing, Simulate, Source

SCAFFOLD_FILES = {
    "hap1": "hap1.fa",
    "hap2": "hap2.fa",
    "agp1": "hap1.agp",
    "agp2": "hap2.agp",
    "blocks": "phase_blocks.tsv",
    "gfa": "graph.gfa",
    "dot": "graph.dot",
    "unplaced": "unplaced.fa",
    "scaffolds": "scaffolds.tsv",
    "contigs": "contigs.tsv",
    "summary": "summary.json",
}


@dataclass(frozen=True, kw_only=True)
class DiploidJob(Simulate):
    seed: int


@dataclass(frozen=True)
class ReadsJob:
    library: Library
    name: str
    seed: int


@dataclass(frozen=True, kw_only=True)
class ContigsJob(ContigSource):
    sources: tuple[Source, ...] = ()  # to assemble

    @property
    def files(self) -> list[str]:
        return [*self.contig_files, *(file for source in self.sources for file in source.files)]


@dataclass(frozen=True)
class ScaffoldsJob:
    settings: Settings
    libraries: Mapping[str, Pairing]
    excluded_edges: bool


class Plan:
    """`libraries` are the entry's own and then SOAPdenovo's, each with a name and a rank."""

    def __init__(self, name: str, entry: Entry, seed: int) -> None:
        self.entry, self.seed, self.folder = entry, seed, f"results/scaffolds/{path_name(name)}"
        given = list(entry.libraries)
        if (path := entry.soapdenovo) is not None:
            checked = (complete(keys, schema_of(Library), path) for keys in read_soapdenovo(path))
            given += [parse(Library, keys) for keys in checked]
        self.libraries = {
            f"library{number}": replace(library, rank=library.rank or number)
            for number, library in enumerate(given, 1)
        }

    def libraries_for(self, use: str) -> list[str]:
        return [name for name, library in self.libraries.items() if library.use in (use, "both")]

    def source(self, name: str) -> Source:
        source = only(Source, self.libraries[name])
        if not self.libraries[name].coverage:
            return source
        stem = f"{self.folder}/simulated/{name}"
        return replace(source, fq1=f"{stem}_1.fq.gz", fq2=f"{stem}_2.fq.gz")

    def placed_source(self, name: str) -> Source:
        """What a library is placed from: its own files, or Bowtie2's alignments of them."""
        if self.entry.mapper == "bowtie2" and self.source(name).fq1:
            return Source(alignments=f"{self.folder}/bowtie2/{name}.sam")
        return self.source(name)

    def diploid_job(self) -> DiploidJob:
        return DiploidJob(**vars(self.entry.simulate), seed=self.seed)

    def reads_job(self, name: str) -> ReadsJob:
        """How the reads are used later changes none of them."""
        library = replace(self.libraries[name], rank=None, use="both", max_read_length=None)
        if library.orientation == "auto":
            library = replace(library, orientation="fr")
        return ReadsJob(library, name, self.seed)

    def contigs_job(self) -> ContigsJob:
        entry = self.entry
        if entry.contigs is not None:
            return ContigsJob(contigs=entry.contigs, depths=entry.depths)
        sources = tuple(map(self.source, self.libraries_for("contigs")))
        return ContigsJob(**vars(only(ContigSource, entry)), sources=sources)

    def scaffolds_job(self) -> ScaffoldsJob:
        return ScaffoldsJob(
            Settings(**vars(only(Method, self.entry)), seed=self.seed),
            {name: only(Pairing, self.libraries[name]) for name in self.libraries_for("scaffolds")},
            self.entry.excluded_edges,
        )

    def placement_files(self) -> list[str]:
        return [f"{self.folder}/placements/{name}.npz" for name in self.libraries_for("scaffolds")]

    def truth_files(self) -> list[str]:
        simulated = [f"{self.folder}/simulated/haplotype_{each}.fa" for each in "AB"]
        return list(self.entry.truth or (simulated if self.entry.simulate else []))

    def result_files(self) -> list[str]:
        optional = {
            "pair_status.tsv": self.entry.pair_status,
            "evaluation.json": self.truth_files(),
        }
        return [*SCAFFOLD_FILES.values(), *(file for file, wanted in optional.items() if wanted)]
