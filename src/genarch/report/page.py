"""report.html: everything that ran, answers first, in one page that needs no network."""

from collections.abc import Sequence

from genarch import __version__
from genarch.formats.text import PathLike, writing
from genarch.report.section import Section, render


def write_page(path: PathLike, sections: Sequence[Section], seed: int) -> None:
    with writing(path) as file:
        file.write(render("report/page.html", sections=sections, version=__version__, seed=seed))
