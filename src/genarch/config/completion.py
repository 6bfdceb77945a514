"""What the user gave, checked against a schema and completed with the schema's defaults."""

import copy
import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from genarch.config.schema import Schema
from genarch.errors import InputError, nearest

if TYPE_CHECKING:
    from jsonschema.exceptions import ValidationError

_MAX_DEPTH = 10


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
