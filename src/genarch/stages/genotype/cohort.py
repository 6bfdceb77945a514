"""The sample sheet as the rules see it: each job's files, and just the settings it depends on."""

from dataclasses import dataclass
from typing import Any

from genarch.config.completion import Settings
from genarch.config.names import by_path_name, path_name, user_name
from genarch.config.samples import SampleEntry, read_samples
from genarch.errors import InputError
from genarch.stages.genotype.sample_checks import regions_of

_BUILT_IN_ERRORS = ("illumina", "none")
_BEFORE_SCORING = ("max_read_length", "max_depth", "keep_duplicates")


def load_samples(settings: Settings) -> dict[str, SampleEntry]:
    if "samples" not in settings:
        return {}
    if not settings["loci"]:
        raise InputError("The config has `samples` but no `loci`. Add a locus with its panel.")
    return read_samples(settings["samples"], list(settings["loci"]))


@dataclass
class Cohort:
    """Methods take a rule's wildcards."""

    settings: Settings
    samples: dict[str, SampleEntry]

    def __post_init__(self) -> None:
        self._entries = by_path_name(self.samples)

    def paths(self, pattern: str) -> list[str]:
        """The pattern, for each sample at each of its loci."""
        return [
            pattern.format(sample=sample, locus=path_name(locus))
            for sample, entry in self._entries.items()
            for locus in entry["loci"]
        ]

    def panel_files(self, wildcards: Any, file: str) -> list[str]:
        loci = self._entries[wildcards.sample]["loci"]
        return [f"results/panels/{path_name(locus)}/{file}" for locus in loci]

    def read_files(self, wildcards: Any) -> list[str]:
        return [path for lane in self._real_lanes(wildcards) for path in lane.values()]

    def simulated_reads(self, wildcards: Any) -> list[str]:
        path = f"results/reads/{wildcards.sample}/simulated.fq.gz"
        return [path] if self._simulated(wildcards) else []

    def error_profile(self, wildcards: Any) -> list[str]:
        errors = self.settings["simulation"]["errors"]
        if errors in _BUILT_IN_ERRORS:
            return []
        return [errors if errors.endswith(".json") else "results/error_profile.json"]

    def locus_tables(self, wildcards: Any) -> dict[str, str]:
        entry = self.settings["loci"][user_name(wildcards.locus)]
        return {key: entry[key] for key in ("haplotypes", "genes", "segments") if key in entry}

    def simulation(self, wildcards: Any) -> Settings:
        entry, simulation = self._entries[wildcards.sample], self.settings["simulation"]
        return simulation | {
            "sample": user_name(wildcards.sample),
            "haplotypes": self._simulated(wildcards),
            "coverage": entry["coverage"] or simulation["coverage"],
            "seed": self.settings["seed"],
        }

    def recruitment(self, wildcards: Any) -> Settings:
        entry, lanes = self._entries[wildcards.sample], self._real_lanes(wildcards)
        is_aligned = any("alignments" in lane for lane in lanes)
        return {
            "lanes": lanes,
            "loci": entry["loci"],
            "exclude": entry["exclude"],
            "regions": regions_of(self.settings["loci"], entry) if is_aligned else [],
            "max_depth": self.settings["genotype"]["max_depth"],
            "keep_duplicates": self.settings["genotype"]["keep_duplicates"],
        }

    def scoring(self, wildcards: Any) -> Settings:
        entry, genotype = self._entries[wildcards.sample], self.settings["genotype"]
        return {key: value for key, value in genotype.items() if key not in _BEFORE_SCORING} | {
            "sample": user_name(wildcards.sample),
            "locus": user_name(wildcards.locus),
            "exclude": entry["exclude"],
            "ploidy": entry["ploidy"],
            "depth": None if self._simulated(wildcards) else entry["coverage"],
        }

    def _real_lanes(self, wildcards: Any) -> list[dict[str, str]]:
        return [lane for lane in self._entries[wildcards.sample]["lanes"] if "simulate" not in lane]

    def _simulated(self, wildcards: Any) -> list[str]:
        lanes = self._entries[wildcards.sample]["lanes"]
        return [name for lane in lanes for name in lane.get("simulate", ())]
