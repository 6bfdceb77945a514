"""Settings are frozen dataclasses, which travel between processes as plain values.

A field's type, limits, default and the docstring under it are all that is written about a config
key. `config.schema` derives the JSON schema from them, and the config reference follows from that.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from types import UnionType
from typing import Annotated, Any, ClassVar, TypeVar, Union, get_args, get_origin

T = TypeVar("T")


class Limits:
    """JSON Schema keywords for `Annotated`, or for a whole class as its `limits`."""

    def __init__(self, **keywords: object) -> None:
        self.keywords = keywords


Count = Annotated[int, Limits(minimum=1)]
Whole = Annotated[int, Limits(minimum=0)]
Amount = Annotated[float, Limits(minimum=0)]


@dataclass(frozen=True, kw_only=True)
class StageConfig:
    """The top-level keys that a stage reads. Each stage's `Config` adds its own."""

    section: ClassVar[str]  # the key that asks for the stage

    seed: Whole = 1
    """Seeds every random choice."""

    @property
    def runs(self) -> bool:
        return getattr(self, self.section) not in (None, {})


def parse(kind: type[T], values: Mapping[str, Any]) -> T:
    """The keys of `values` that `kind` has, as one of those. They are already checked."""
    types = field_types(kind)
    return kind(**{key: _parsed(types[key], values[key]) for key in types if key in values})


def _parsed(kind: Any, value: Any) -> Any:
    for member, _ in members(kind):
        if isinstance(value, Mapping) and isinstance(member, type) and is_dataclass(member):
            return parse(member, value)
        if isinstance(value, Mapping) and get_origin(member) is Mapping:
            return {key: _parsed(get_args(member)[1], item) for key, item in value.items()}
        if isinstance(value, list) and get_origin(member) is tuple:
            return tuple(_parsed(get_args(member)[0], item) for item in value)
    return value


def plain(value: Any) -> Any:
    """Settings as dicts and lists, the only params in which Snakemake sees a change."""
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, tuple | list) else value


def only(kind: type[T], settings: T) -> T:
    """The part of `settings` in its base class `kind`, so that no other edit reruns a job."""
    return kind(**{key: getattr(settings, key) for key in field_types(kind)})


def field_types(kind: Any) -> dict[str, Any]:
    return {field.name: field.type for field in fields(kind)}


def members(kind: Any) -> Iterator[tuple[Any, dict[str, object]]]:
    """Each type that a field may have, with its limits."""
    if get_origin(kind) is Annotated:
        inner, *limits = get_args(kind)
        keywords = {key: value for each in limits for key, value in each.keywords.items()}
        yield from ((member, own | keywords) for member, own in members(inner))
    elif get_origin(kind) in (Union, UnionType):
        yield from (member for option in get_args(kind) for member in members(option))
    else:
        yield kind, {}
