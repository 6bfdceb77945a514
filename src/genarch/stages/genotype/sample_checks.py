"""What can be known to be wrong with loci and samples before any job starts."""

from collections.abc import Mapping

from genarch.config.completion import Settings
from genarch.config.samples import SampleEntry
from genarch.errors import InputError, nearest
from genarch.formats.panel_tables import read_genes, read_segments, read_structures
from genarch.formats.text import read_chunks, require_file
from genarch.stages.panels.gathering import read_panel


def check(settings: Settings, samples: Mapping[str, SampleEntry]) -> None:
    names = {locus: _check_locus(entry) for locus, entry in settings["loci"].items()}
    for key in ("errors", "reference"):
        if settings["simulation"].get(key) not in (None, "illumina", "none"):
            require_file(settings["simulation"][key])
    for sample, entry in samples.items():
        where = f"{settings['samples']}, sample '{sample}'"
        _check_haplotype_names(where, entry, {locus: names[locus] for locus in entry["loci"]})
        for lane in entry["lanes"]:
            for column in ("fq1", "fq2"):
                if column in lane:
                    _check_fastq(lane[column])
            if "alignments" in lane:
                _check_alignments(lane, regions_of(settings["loci"], entry))


def regions_of(loci: Settings, entry: SampleEntry) -> list[str]:
    """None at all if one of the sample's loci has none, as that needs the whole file."""
    each = [loci[locus]["regions"] for locus in entry["loci"]]
    return [region for regions in each for region in regions] if all(each) else []


def _check_locus(entry: Settings) -> list[str]:
    """Returns the names of the haplotypes."""
    if "panel" in entry:
        lengths = {record.name: len(record.sequence) for record in read_panel(entry["panel"])}
    else:
        lengths = dict.fromkeys(entry["accessions"], 1 << 60)  # unknown until they are downloaded
    readers = {"haplotypes": read_structures, "genes": read_genes, "segments": read_segments}
    for key, read in readers.items():
        if key in entry:
            read(entry[key], lengths)
    return list(lengths)


def _check_haplotype_names(where: str, entry: SampleEntry, panels: Mapping[str, list[str]]) -> None:
    known = [name for names in panels.values() for name in names]
    simulated = [name for lane in entry["lanes"] for name in lane.get("simulate", ())]
    for name in simulated + entry["exclude"]:
        if name not in known:
            raise InputError(f"{where}: unknown haplotype '{name}'. {nearest(name, known)}")
    for locus, names in panels.items():
        if set(names) <= set(entry["exclude"]):
            raise InputError(f"{where}: `exclude` hides all of '{locus}'. Leave a haplotype in.")


def _check_fastq(path: str) -> None:
    start = next(read_chunks(path, 64), b"").removeprefix(b"\xef\xbb\xbf").lstrip()
    if not start:
        raise InputError(f"{path}: the file is empty: it holds no reads.")
    if not start.startswith(b"@"):
        raise InputError(
            f"{path}: not FASTQ, which starts with '@'. SAM, BAM and CRAM go under `alignments`."
        )


def _check_alignments(lane: Mapping[str, str], regions: list[str]) -> None:
    from genarch.formats.alignments import can_seek, locus_spans, open_alignments, records

    path, reference = lane["alignments"], lane.get("reference")
    with open_alignments(path) as file:
        if regions and can_seek(file, path):
            locus_spans(file, path, regions)
        if reference:
            require_file(reference)  # indexing it may take long, so decoding is left to the job
        else:
            next(records(file), None)
