"""What can be known to be wrong before any job starts."""

from pathlib import Path

from genarch.errors import InputError
from genarch.formats.sequences import first_character
from genarch.formats.text import require_file
from genarch.stages.scaffold.jobs import Plan
from genarch.stages.scaffold.settings import Config, Entry, Library

MAX_READ_FILE_BYTES = 30 << 30
MAX_SEQUENCE_FILE_BYTES = 2 << 30


def check(config: Config) -> None:
    for name, entry in config.scaffolds.items():
        plan = Plan(name, entry, config.seed)
        for number, library in enumerate(plan.libraries.values(), 1):
            _check_library(f"scaffolds.{name}, library {number}", library, entry)
        _check_plan(f"scaffolds.{name}", plan)
        _check_files(plan)


def _check_library(where: str, library: Library, entry: Entry) -> None:
    if sum(each is not None for each in (library.fq1, library.alignments, library.coverage)) != 1:
        raise InputError(f"{where}: give exactly one of `fq1`, `alignments` and `coverage`.")
    if library.fq2 is not None and library.fq1 in (None, library.fq2):
        raise InputError(f"{where}: `fq2` needs an `fq1` that is a different file.")
    if library.alignments and not entry.contigs:
        raise InputError(f"{where}: `alignments` need the `contigs` that they were made against.")
    if library.coverage and not (entry.simulate and library.insert_size):
        raise InputError(f"{where}: a simulated library needs `insert_size` and `simulate`.")


def _check_plan(where: str, plan: Plan) -> None:
    entry = plan.entry
    if not plan.libraries_for("scaffolds"):
        raise InputError(f"{where}: no library to scaffold with. Add `libraries` or `soapdenovo`.")
    if entry.contigs is None and not plan.libraries_for("contigs"):
        raise InputError(f"{where}: no library to assemble. Give `contigs`, or set `use: both`.")
    if entry.k and entry.k % 2 == 0:
        raise InputError(f"{where}: `k` is {entry.k}. Choose an odd number.")
    if entry.contigs is None and entry.depth_table is not None:
        raise InputError(f"{where}: a `depths` file needs the `contigs` that it describes.")


def _check_files(plan: Plan) -> None:
    for library in plan.libraries.values():
        for path in library.files:
            _check_size(path, MAX_READ_FILE_BYTES)
            if library.fq1 and first_character(path) not in ("@", ">"):
                raise InputError(
                    f"{path}, line 1: not FASTQ or FASTA. Check that this is the right file."
                )
    genomes = plan.entry.simulate.files if plan.entry.simulate else []
    for path in [*genomes, *(plan.entry.truth or ()), *plan.entry.contig_files]:
        _check_size(path, MAX_SEQUENCE_FILE_BYTES)


def _check_size(path: str, limit: int) -> None:
    require_file(path)
    if Path(path).stat().st_size > limit:
        raise InputError(
            f"{path}: over the scaffold stage's limit of {limit >> 30} GB for this kind of file. "
            "Scaffold one region or chromosome at a time."
        )
