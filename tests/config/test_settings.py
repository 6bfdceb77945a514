from collections.abc import Mapping
from dataclasses import FrozenInstanceError, dataclass, field
from typing import Annotated, Literal

import pytest

from genarch.config.schema import complete, schema_of
from genarch.config.settings import Count, Limits, only, parse, plain
from genarch.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Search:
    """How to search.

    This paragraph is for programmers.
    """

    width: Count | Literal["auto"] = "auto"
    """Columns
    to fill."""
    share: Annotated[float, Limits(maximum=1)] | None = None


@dataclass(frozen=True, kw_only=True)
class Entry(Search):
    """One entry."""

    inputs: tuple[str | Search, ...]
    named: Mapping[str, Search] = field(default_factory=dict)
    fallback: Search = Search()


def test_the_schema_follows_from_types_limits_defaults_and_docstrings():
    schema = schema_of(Entry)
    keys = schema["properties"]
    assert (schema["description"], schema["required"]) == ("One entry.", ["inputs"])
    assert keys["width"] == {
        "anyOf": [{"type": "integer", "minimum": 1}, {"enum": ["auto"]}],
        "default": "auto",
        "description": "Columns to fill.",
    }
    assert keys["share"] == {"type": "number", "maximum": 1}
    assert keys["inputs"]["items"]["type"] == ["string", "object"]
    assert (keys["fallback"]["default"], keys["fallback"]["description"]) == ({}, "How to search.")


def test_settings_come_back_whole_from_plain_values():
    given = {"inputs": ["a", {"width": 3}], "named": {"001": {"share": 0.5}}, "share": None}
    entry = parse(Entry, complete(given, schema_of(Entry), "config"))
    assert entry == Entry(inputs=("a", Search(width=3)), named={"001": Search(share=0.5)})
    assert plain(entry)["inputs"] == ["a", {"width": 3, "share": None}]
    assert parse(Entry, plain(entry)) == entry
    with pytest.raises(FrozenInstanceError):
        entry.width = 1


def test_a_job_sees_only_its_own_part():
    assert plain(only(Search, Entry(inputs=("a",), width=2))) == {"width": 2, "share": None}


def test_limits_are_enforced():
    with pytest.raises(InputError, match=r"named\.x\.share: 2 is greater than the maximum of 1"):
        complete({"inputs": [], "named": {"x": {"share": 2}}}, schema_of(Entry), "config")
