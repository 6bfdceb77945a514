"""The report's frame, a stage's section in it, and the templates that they are rendered from."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from genarch.config.names import path_name


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    answers: list[str]  # a plain sentence or two for the top of the page
    body: Markup


def render(template: str, **values: Any) -> Markup:
    """Everything is escaped unless it is `Markup`. Templates may call `link` and `files`.

    A template lies beside its module, under the same name, and is named from the package down.
    """
    return Markup(_environment().get_template(template).render(values))


def link(*parts: str) -> str:
    """The address, from the report, of the result at these users' names and file names."""
    return "/".join(quote(path_name(part)) for part in parts)


def files(folder: list[str], names: list[str]) -> Markup:
    anchors = (Markup('<a href="{}">{}</a>').format(link(*folder, name), name) for name in names)
    return Markup('<p class="files">Files: {}</p>').format(Markup(" · ").join(anchors))


def _with_code(text: str) -> Markup:
    """What a message puts in backticks is set as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text))))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("genarch", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(link=link, files=files)
    environment.filters["thousands"] = "{:,.0f}".format
    environment.filters["code"] = _with_code
    return environment
