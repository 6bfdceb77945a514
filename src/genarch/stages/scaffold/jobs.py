"""The scaffold stage: what the rules need to know of an entry, and the checks before any job."""

from pathlib import Path

from genarch.config.completion import Settings, complete
from genarch.config.names import path_name
from genarch.errors import InputError
from genarch.formats.text import read_lines, require_file
from genarch.workflow.old_schemas import load_schema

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
MAX_READ_FILE_BYTES = 30 << 30
MAX_SEQUENCE_FILE_BYTES = 2 << 30


def plan(name: str, entry: Settings) -> Settings:
    """The entry with its `libraries` complete, and keyed by name."""
    where, folder = f"scaffolds.{name}", f"results/scaffolds/{path_name(name)}"
    given = list(entry["libraries"])
    if "soapdenovo" in entry:
        from genarch.formats.soapdenovo import read_soapdenovo

        schema, path = load_schema("library.schema.yaml"), entry["soapdenovo"]
        given += [complete(library, schema, path) for library in read_soapdenovo(path)]
    libraries = {}
    for number, library in enumerate(given, 1):
        _check_library(f"{where}, library {number}", library, entry)
        key = f"library{number}"
        libraries[key] = {"rank": number} | library
        if "coverage" in library:
            libraries[key] |= {f"fq{m}": f"{folder}/simulated/{key}_{m}.fq.gz" for m in (1, 2)}
    planned = entry | {"libraries": libraries, "folder": folder}
    if "simulate" in entry and "truth" not in entry:
        planned["truth"] = [f"{folder}/simulated/haplotype_{each}.fa" for each in "AB"]
    _check_plan(where, planned)
    return planned


def _check_library(where: str, library: Settings, entry: Settings) -> None:
    if sum(source in library for source in ("fq1", "alignments", "coverage")) != 1:
        raise InputError(f"{where}: give exactly one of `fq1`, `alignments` and `coverage`.")
    if "fq2" in library and library.get("fq1") in (None, library["fq2"]):
        raise InputError(f"{where}: `fq2` needs an `fq1` that is a different file.")
    if "alignments" in library and "contigs" not in entry:
        raise InputError(f"{where}: `alignments` need the `contigs` that they were made against.")
    if "coverage" in library and not ("simulate" in entry and "insert_size" in library):
        raise InputError(f"{where}: a simulated library needs `insert_size` and `simulate`.")


def _check_plan(where: str, planned: Settings) -> None:
    if not libraries_for(planned, "scaffolds"):
        raise InputError(f"{where}: no library to scaffold with. Add `libraries` or `soapdenovo`.")
    if "contigs" not in planned and not libraries_for(planned, "contigs"):
        raise InputError(f"{where}: no library to assemble. Give `contigs`, or set `use: both`.")
    if planned.get("k", 1) % 2 == 0:
        raise InputError(f"{where}: `k` is {planned['k']}. Choose an odd number.")
    if "contigs" not in planned and depth_files(planned):
        raise InputError(f"{where}: a `depths` file needs the `contigs` that it describes.")


def libraries_for(planned: Settings, use: str) -> Settings:
    return {key: each for key, each in planned["libraries"].items() if each["use"] in (use, "both")}


def pick(settings: Settings, *keys: str) -> Settings:
    """Just what a rule reads, so that no other edit reruns it."""
    return {key: settings[key] for key in keys if key in settings}


def source(library: Settings) -> Settings:
    return pick(library, "fq1", "fq2", "alignments", "max_read_length")


def source_files(library: Settings) -> list[str]:
    files = library.get("alignments", list(pick(library, "fq1", "fq2").values()))
    return [files] if isinstance(files, str) else files


def placed_source(planned: Settings, key: str) -> Settings:
    """What a library is placed from: its own files, or Bowtie2's alignments of them."""
    if planned["mapper"] == "bowtie2" and "fq1" in planned["libraries"][key]:
        return {"alignments": f"{planned['folder']}/bowtie2/{key}.sam"}
    return source(planned["libraries"][key])


def placement_files(planned: Settings) -> list[str]:
    keys = libraries_for(planned, "scaffolds")
    return [f"{planned['folder']}/placements/{key}.npz" for key in keys]


def depth_files(entry: Settings) -> list[str]:
    return [] if entry.get("depths", "reads") == "reads" else [entry["depths"]]


def genome_files(entry: Settings) -> list[str]:
    return list(pick(entry.get("simulate", {}), "genome", "second_haplotype").values())


def contig_settings(planned: Settings) -> Settings:
    if "contigs" in planned:
        return pick(planned, "contigs", "depths")
    sources = [source(library) for library in libraries_for(planned, "contigs").values()]
    return pick(planned, "k", "min_count", "depths") | {"libraries": sources}


def contig_inputs(planned: Settings) -> list[str]:
    if "contigs" in planned:
        return [planned["contigs"], *depth_files(planned)]
    return [file for each in contig_settings(planned)["libraries"] for file in source_files(each)]


def simulation_settings(key: str, library: Settings, seed: int) -> Settings:
    stated = pick(library, "coverage", "read_length", "insert_size", "insert_sd", "errors")
    return stated | {"is_mate_pair": library["orientation"] == "rf", "name": key, "seed": seed}


def scaffold_settings(planned: Settings, seed: int) -> Settings:
    libraries = {
        key: pick(library, "rank", "insert_size", "insert_sd", "orientation")
        for key, library in libraries_for(planned, "scaffolds").items()
    }
    keys = "mode", "min_support", "classifier", "diploid_depth", "excluded_edges"
    return pick(planned, *keys) | {"libraries": libraries, "seed": seed}


def result_files(planned: Settings) -> list[str]:
    optional = {"pair_status.tsv": planned["pair_status"], "evaluation.json": "truth" in planned}
    return [*SCAFFOLD_FILES.values(), *(file for file, is_wanted in optional.items() if is_wanted)]


def check(name: str, entry: Settings) -> None:
    for library in plan(name, entry)["libraries"].values():
        for path in [] if "coverage" in library else source_files(library):
            _check_file(path, MAX_READ_FILE_BYTES, "" if "alignments" in library else "@>")
    for path in [*genome_files(entry), *entry.get("truth", [])]:
        _check_file(path, MAX_SEQUENCE_FILE_BYTES, "")
    for path in [*pick(entry, "contigs").values(), *depth_files(entry)]:
        _check_file(path, MAX_SEQUENCE_FILE_BYTES, "")


def _check_file(path: str, limit: int, openings: str) -> None:
    require_file(path)
    if Path(path).stat().st_size > limit:
        raise InputError(
            f"{path}: over the scaffold stage's limit of {limit >> 30} GB for this kind of file. "
            "Scaffold one region or chromosome at a time."
        )
    if openings and first_character(path) not in tuple(openings):
        raise InputError(f"{path}, line 1: not FASTQ or FASTA. Check that this is the right file.")


def first_character(path: str) -> str:
    return next((line.lstrip()[0] for _, line in read_lines(path) if line.strip()), "")
