"""The JSON schema that a settings class stands for."""

import ast
import inspect
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from functools import cache
from itertools import pairwise
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from genarch.config.settings import Limits, field_types, members, plain

Schema = dict[str, Any]

_JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean"}


def schema_of(kind: Any) -> Schema:
    """The first paragraph of a class's docstring describes it, unless its field has a docstring."""
    own_first = (name for base in kind.__mro__[:-1] for name in inspect.get_annotations(base))
    keys = {field.name: _key(kind, field) for field in fields(kind)}
    required = [f.name for f in fields(kind) if f.default is f.default_factory is MISSING]
    return {
        "description": " ".join(inspect.cleandoc(kind.__doc__).split("\n\n")[0].split()),
        "type": "object",
        "additionalProperties": False,
        **({"required": required} if required else {}),
        **getattr(kind, "limits", Limits()).keywords,
        "properties": {name: keys[name] for name in own_first if name in keys},
    }


def _key(kind: Any, field: Field[Any]) -> Schema:
    schema = _value(field_types(kind)[field.name])
    default = field.default if field.default_factory is MISSING else field.default_factory()
    if default not in (MISSING, None):
        schema["default"] = {} if is_dataclass(default) else plain(default)
    for docstrings in map(_docstrings, reversed(kind.__mro__[:-1])):
        schema |= {"description": docstrings[field.name]} if field.name in docstrings else {}
    return schema


def _value(kind: Any) -> Schema:
    """A key that is absent reads as None. It is null in the schema only if that is its default."""
    options = [
        _member(member) | limits
        for member, limits in members(kind)
        if member is not NoneType or "default" in limits
    ]
    if len(options) > 1 and any("enum" in option for option in options):
        return {"anyOf": options}
    merged = {key: value for option in options for key, value in option.items()}
    return merged | ({"type": [option["type"] for option in options]} if options[1:] else {})


def _member(kind: Any) -> Schema:
    if is_dataclass(kind):
        return schema_of(kind)
    if get_origin(kind) is Literal:
        return {"enum": list(get_args(kind))}
    if get_origin(kind) is tuple:
        return {"type": "array", "items": _value(get_args(kind)[0])}
    if get_origin(kind) is Mapping:
        return {"type": "object", "additionalProperties": _value(get_args(kind)[1])}
    return {"type": "null" if kind is NoneType else _JSON_TYPES[kind]}


@cache
def _docstrings(kind: Any) -> dict[str, str]:
    """By field. Python keeps none of these, so they are read from the source."""
    return {
        ast.unparse(field.target): " ".join(ast.literal_eval(text.value).split())
        for field, text in pairwise(_classes(inspect.getmodule(kind))[kind.__name__].body)
        if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr)
    }


@cache
def _classes(module: Any) -> dict[str, ast.ClassDef]:
    body = ast.parse(inspect.getsource(module)).body
    return {node.name: node for node in body if isinstance(node, ast.ClassDef)}
