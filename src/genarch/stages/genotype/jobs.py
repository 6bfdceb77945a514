"""From the config and the sample sheet to each job's files, and just the settings it depends on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from genarch.config.names import by_path_name, path_name, user_name
from genarch.config.samples import Lane, SampleEntry, read_samples
from genarch.config.settings import only
from genarch.errors import InputError
from genarch.formats.regions import ExtraSpan
from genarch.sage.settings import CallSettings
from genarch.stages.genotype.settings import Cleaning, Config, Simulation
from genarch.stages.panels.jobs import paralog_files
from genarch.stages.panels.settings import LocusTables, panel_path

LEARNED_ERRORS = "results/error_profile.json"


@dataclass(frozen=True)
class Simulating:
    sample: str
    haplotypes: tuple[str, ...]
    library: Simulation
    seed: int


@dataclass(frozen=True)
class ReadSource:
    lanes: tuple[Lane, ...]
    regions: tuple[str, ...] = ()
    sample: str = ""  # whose read groups to use, in a file of several people's
    # Read besides the regions, in a file whose header has that contig at that length.
    extra_spans: tuple[ExtraSpan, ...] = ()

    @property
    def files(self) -> list[str]:
        return [file for lane in self.lanes for file in lane.files]


@dataclass(frozen=True)
class Recruiting:
    source: ReadSource
    loci: tuple[str, ...]
    exclude: tuple[str, ...]
    cleaning: Cleaning


@dataclass(frozen=True)
class Subject:
    """One sample at one locus."""

    sample: str
    locus: str
    tables: LocusTables
    exclude: tuple[str, ...]
    ploidy: int
    depth: float | None  # of all copies together, if the user knows it


@dataclass(frozen=True)
class Calling:
    subject: Subject
    mapper: str
    settings: CallSettings


def load_samples(config: Config) -> dict[str, SampleEntry]:
    if config.samples is None:
        return {}
    if not config.loci:
        raise InputError("The config has `samples` but no `loci`. Add a locus with its panel.")
    return read_samples(config.samples, list(config.loci))


def regions_of(config: Config, loci: Iterable[str]) -> tuple[str, ...]:
    """None at all if one of the loci has none, as that needs the whole file."""
    each = [config.loci[locus].regions for locus in loci]
    return tuple(region for regions in each for region in regions) if all(each) else ()


class Cohort:
    """Methods take names as they stand in paths."""

    def __init__(self, config: Config, samples: Mapping[str, SampleEntry], mapper: str) -> None:
        self.config, self.samples, self.mapper = config, by_path_name(samples), mapper

    def paths(self, pattern: str) -> list[str]:
        """The pattern, for each sample at each of its loci."""
        return [
            pattern.format(sample=sample, locus=path_name(locus))
            for sample, entry in self.samples.items()
            for locus in entry.loci
        ]

    def panel_files(self, sample: str, file: str) -> list[str]:
        return [panel_path(locus, file) for locus in self.samples[sample].loci]

    def paralog_files(self, sample: str) -> list[str]:
        loci = self.samples[sample].loci
        return [file for locus in loci for file in paralog_files(self.config, locus)]

    @property
    def error_profile(self) -> list[str]:
        file = self.config.simulation.errors_file
        return [file if file.endswith(".json") else LEARNED_ERRORS] if file else []

    def simulating(self, sample: str) -> Simulating:
        entry, library = self.samples[sample], self.config.simulation
        library = replace(library, coverage=entry.coverage or library.coverage)
        return Simulating(user_name(sample), entry.simulate, library, self.config.seed)

    def source(self, sample: str) -> ReadSource:
        entry, simulated = self.samples[sample], Lane(f"results/reads/{sample}/simulated.fq.gz")
        is_aligned = any(lane.alignments for lane in entry.lanes)
        regions = regions_of(self.config, entry.loci) if is_aligned else ()
        return ReadSource(entry.lanes + (simulated,) * bool(entry.simulate), regions, entry.sample)

    def recruiting(self, sample: str) -> Recruiting:
        entry, cleaning = self.samples[sample], only(Cleaning, self.config.genotype)
        return Recruiting(self.source(sample), entry.loci, entry.exclude, cleaning)

    def subject(self, sample: str, locus: str) -> Subject:
        entry, name = self.samples[sample], user_name(locus)
        tables = only(LocusTables, self.config.loci[name])
        depth = None if entry.simulate else entry.coverage
        return Subject(user_name(sample), name, tables, entry.exclude, entry.ploidy, depth)

    def calling(self, sample: str, locus: str) -> Calling:
        settings = only(CallSettings, self.config.genotype)
        return Calling(self.subject(sample, locus), self.mapper, settings)
