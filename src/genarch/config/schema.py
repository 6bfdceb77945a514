"""The JSON schema that a settings class stands for, and what the user gave, held against it."""

import ast
import copy
import inspect
import json
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from functools import cache
from itertools import pairwise
from types import NoneType
from typing import TYPE_CHECKING, Any, Literal, get_args, get_origin

from genarch.config.settings import Limits, field_types, members, plain
from genarch.errors import InputError, nearest

if TYPE_CHECKING:
    from jsonschema.exceptions import ValidationError

Schema = dict[str, Any]

_JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean"}
_MAX_DEPTH = 10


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


def complete(given: Mapping[str, Any], schema: Schema, source: str) -> dict[str, Any]:
    """`given` as plain values with every default filled in, or an error that names the key."""
    from jsonschema import Draft202012Validator  # slow to import
    from jsonschema.exceptions import best_match

    _require_text_keys(given, source)
    settings = _with_defaults(json.loads(json.dumps(given, default=str)), schema)
    errors = list(Draft202012Validator(schema).iter_errors(settings))
    # A misspelt key also makes its right spelling go missing, so name the misspelling.
    misspelt = [error for error in errors if error.validator == "additionalProperties"]
    if error := best_match(misspelt or errors):
        key = ".".join(map(str, error.absolute_path))
        raise InputError(f"{source}{f', {key}' if key else ''}: {_explanation(error)}")
    return settings


def _with_defaults(value: Any, schema: Schema) -> Any:
    if isinstance(value, list):
        return [_with_defaults(item, schema.get("items", {})) for item in value]
    if type(value) is float and schema.get("type") == "integer" and value.is_integer():
        return int(value)
    if not isinstance(value, dict):
        return value
    known = schema.get("properties", {})
    other = schema.get("additionalProperties")
    defaults = {key: copy.deepcopy(s["default"]) for key, s in known.items() if "default" in s}
    # A key with nothing after it, as when its lines are commented out, means the default.
    present = {key: item for key, item in value.items() if item is not None or key not in known}
    return {
        key: _with_defaults(item, known.get(key, other if isinstance(other, dict) else {}))
        for key, item in (defaults | present).items()
    }


def _explanation(error: "ValidationError") -> str:
    schema: Any = error.schema
    given: Any = error.instance
    if error.validator == "additionalProperties":
        valid = list(schema["properties"])
        unknown = next(key for key in given if key not in valid)
        return f"unknown key '{unknown}'. {nearest(unknown, valid)}"
    if error.validator == "enum":
        return f"{given!r} is not one of {', '.join(map(str, schema['enum']))}."
    if schema.get("type") == "string" and isinstance(given, int | float):
        return f"YAML read this as {given!r}, but it must be text. Put it in quotes."
    if error.validator in ("oneOf", "anyOf", "not") and "description" in schema:
        return f"this doesn't fit. {schema['description'].strip()}"
    return f"{error.message}. {schema.get('description', '')}".strip()


def _require_text_keys(value: Any, where: str, depth: int = 0) -> None:
    """Another reader, as in a Snakefile that uses ours as a module, has made 1 of `001`."""
    if depth > _MAX_DEPTH:
        raise InputError(f"{where}: this is nested too deeply, or contains itself. Write it out.")
    if isinstance(value, Mapping):
        for key, item in value.items():
            if not isinstance(key, str):
                raise InputError(f"{where}: YAML read a name as {key!r}. Put it in quotes.")
            _require_text_keys(item, where, depth + 1)
    elif isinstance(value, list):
        for item in value:
            _require_text_keys(item, where, depth + 1)
