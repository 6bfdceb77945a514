"""The samples' checks, which with `--keep-going` fail a bad sample and not the run."""

import sys
from collections.abc import Mapping
from typing import Any

from genarch.config.completion import Settings
from genarch.config.names import refuse_wildcards
from genarch.config.samples import SampleEntry
from genarch.errors import InputError
from genarch.stages.genotype.sample_checks import check
from genarch.stages.panels.gathering import read_panel
from genarch.workflow.job import reporting_errors


def faulty_samples(settings: Settings, samples: Mapping[str, SampleEntry]) -> dict[str, str]:
    """Each bad sample's fault. Raises if a locus is at fault, or if no sample is sound."""
    check(settings, {})
    loci = {name: _by_names(locus) for name, locus in settings["loci"].items() if samples}
    faults = {}
    for name, entry in samples.items():
        try:
            check(settings | {"loci": loci}, {name: entry})
            refuse_wildcards(entry["lanes"])
        except InputError as error:
            faults[name] = str(error)
    if faults and len(faults) == len(samples):
        raise InputError(next(iter(faults.values())))
    return faults


def _by_names(locus: Settings) -> Settings:
    """The locus without its files, so that they are not read again for each sample."""
    names = locus.get("accessions") or [record.name for record in read_panel(locus["panel"])]
    return {"accessions": names, "regions": locus["regions"]}


def stop_unless_keeping_going(fault: str, workflow: Any) -> list[str]:
    """An input function, as Snakemake reveals `--keep-going` only once the rules are read."""
    if not (workflow.execution_settings and workflow.execution_settings.keep_going):
        with reporting_errors():
            raise InputError(fault)
    print(f"genarch: going on without a sample: {fault}", file=sys.stderr)
    return []
