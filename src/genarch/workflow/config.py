"""The config, checked against its schema and completed with the schema's defaults."""

import copy
import difflib
import json
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

import yaml

from genarch.errors import InputError
from genarch.workflow.bundle import BUNDLE
from genarch.workflow.names import MAX_PATH_NAME_BYTES, path_name, refuse_wildcards

if TYPE_CHECKING:
    from jsonschema.exceptions import ValidationError

Settings = dict[str, Any]

_MAX_DEPTH = 10


@cache
def load_schema(file: str = "config.schema.yaml") -> Settings:
    """The schema with each `$ref: FILE` replaced by that file's content."""
    text = (BUNDLE / "workflow" / "schemas" / file).read_text(encoding="utf-8")
    return _resolved(yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


def _resolved(node: Any) -> Any:
    if isinstance(node, list):
        return [_resolved(item) for item in node]
    if not isinstance(node, dict):
        return node
    own = {key: _resolved(value) for key, value in node.items() if key not in ("$ref", "$schema")}
    return load_schema(node["$ref"]) | own if "$ref" in node else own


def complete_config(config: Mapping[str, Any], source: str = "config") -> Settings:
    _require_text_keys(config, source)
    settings = complete(config, load_schema(), source)
    refuse_wildcards(settings)
    return settings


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


def complete(given: Mapping[str, Any], schema: Settings, source: str) -> Settings:
    """`given` as plain values with every default filled in, or an error that names the key."""
    from jsonschema import Draft202012Validator  # slow to import, and jobs need only `Settings`
    from jsonschema.exceptions import best_match

    settings = _with_defaults(json.loads(json.dumps(given, default=str)), schema)
    errors = list(Draft202012Validator(schema).iter_errors(settings))
    # A misspelt key also makes its right spelling go missing, so name the misspelling.
    misspelt = [error for error in errors if error.validator == "additionalProperties"]
    if error := best_match(misspelt or errors):
        key = ".".join(map(str, error.absolute_path))
        raise InputError(f"{source}{f', {key}' if key else ''}: {_explanation(error)}")
    return settings


def _with_defaults(value: Any, schema: Settings) -> Any:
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


def nearest(word: str, valid: list[str]) -> str:
    """A sentence that suggests the valid word most like `word`."""
    by_lower_case = {choice.lower(): choice for choice in valid}
    closest = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0)
    return f"Did you mean '{by_lower_case[closest[0]]}'?" if closest else ""


def by_path_name(section: Mapping[str, Any]) -> Settings:
    """A section's entries, keyed by the wildcard value that stands for each name."""
    for name in section:
        if not 0 < len(path_name(name).encode()) <= MAX_PATH_NAME_BYTES:
            raise InputError(f"The name '{name}' is empty or too long for a folder. Change it.")
    return {path_name(name): entry for name, entry in section.items()}
