"""What can be known to be wrong with the samples before any job starts."""

from collections.abc import Mapping, Sequence
from itertools import islice

from genarch.config.names import refuse_wildcards
from genarch.config.samples import Lane, SampleEntry
from genarch.errors import InputError, nearest
from genarch.formats.regions import region_spans
from genarch.formats.text import read_chunks, require_file
from genarch.stages.genotype.jobs import regions_of
from genarch.stages.genotype.settings import Config
from genarch.stages.panels.checks import haplotype_lengths

_RECORDS_TO_TRY = 100


def check(config: Config) -> None:
    for path in filter(None, [config.simulation.errors_file, config.simulation.reference]):
        require_file(path)


def faulty_samples(config: Config, samples: Mapping[str, SampleEntry]) -> dict[str, str]:
    """Each bad sample's fault, which `--keep-going` lets the others survive, if there are any."""
    names = {locus: list(haplotype_lengths(own)) for locus, own in config.loci.items() if samples}
    faults = {}
    for sample, entry in samples.items():
        try:
            where = f"{config.samples}, sample '{sample}'"
            _check_haplotype_names(where, entry, {locus: names[locus] for locus in entry.loci})
            for lane in entry.lanes:
                _check_lane(sample, lane, regions_of(config, entry.loci))
        except InputError as error:
            faults[sample] = str(error)
    if faults and len(faults) == len(samples):
        raise InputError(next(iter(faults.values())))
    return faults


def _check_haplotype_names(where: str, entry: SampleEntry, panels: Mapping[str, list[str]]) -> None:
    known = [name for names in panels.values() for name in names]
    for name in entry.simulate + entry.exclude:
        if name not in known:
            raise InputError(f"{where}: unknown haplotype '{name}'. {nearest(name, known)}")
    for locus, names in panels.items():
        if set(names) <= set(entry.exclude):
            raise InputError(f"{where}: `exclude` hides all of '{locus}'. Leave a haplotype in.")


def _check_lane(sample: str, lane: Lane, regions: Sequence[str]) -> None:
    for path in filter(None, [lane.fq1, lane.fq2]):
        _check_fastq(path)
    if lane.alignments:
        _check_alignments(sample, lane.alignments, lane.reference, regions)
    refuse_wildcards(lane.files)


def _check_fastq(path: str) -> None:
    start = next(read_chunks(path, 64), b"").removeprefix(b"\xef\xbb\xbf").lstrip()
    if not start:
        raise InputError(f"{path}: the file is empty: it holds no reads.")
    if not start.startswith(b"@"):
        raise InputError(
            f"{path}: not FASTQ, which starts with '@'. SAM, BAM and CRAM go under `alignments`."
        )


def _check_alignments(
    sample: str, path: str, reference: str | None, regions: Sequence[str]
) -> None:
    from genarch.formats.alignment_index import can_seek
    from genarch.formats.alignments import (
        contig_lengths,
        open_alignments,
        records,
        spell_out_matches,
    )
    from genarch.formats.read_groups import ownership

    with open_alignments(path) as file:
        ownership(file, path, sample)
        if regions and can_seek(file, path):
            region_spans(path, contig_lengths(file), regions)
        if reference:
            require_file(reference)  # indexing it may take long, so decoding is left to the job
        else:
            spell_out_matches(path, islice(records(file), _RECORDS_TO_TRY), None)
