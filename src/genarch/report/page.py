"""report.html: everything that ran, answers first, in one page that needs no network."""

from collections.abc import Iterator
from pathlib import Path

from genarch import __version__
from genarch.formats.text import PathLike, writing
from genarch.report.section import Section, render
from genarch.workflow.config import Settings


def write_report(settings: Settings, output: PathLike) -> None:
    sections = list(_sections(settings, Path(output).parent))
    with writing(output) as file:
        file.write(render("page.html", sections=sections, version=__version__, settings=settings))


def _sections(settings: Settings, results: Path) -> Iterator[Section]:
    """Each stage's plots and readers are imported only if it ran."""
    if (results / "failed.tsv").exists():
        from genarch.report import failures

        yield failures.section(results)
    if "samples" in settings:
        from genarch.report import genotype

        yield genotype.section(results)
    if "samples" in settings and settings["reconstruct"]["enabled"]:
        from genarch.report import reconstruct

        yield reconstruct.section(results)
    if settings["breakpoints"]:
        from genarch.report import breakpoints

        yield breakpoints.section(results, settings["breakpoints"])
    if settings["scaffolds"]:
        from genarch.report import scaffold

        yield scaffold.section(results, settings["scaffolds"])
    if settings["comparisons"]:
        from genarch.report import compare

        yield compare.section(results, settings["comparisons"], settings["loci"])
    if settings["phylogenies"]:
        from genarch.report import phylogeny

        yield phylogeny.section(results, settings["phylogenies"])
