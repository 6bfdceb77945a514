"""`python -m genarch.workflow.reference` prints docs/config.md from the settings classes.

Given `config` or `samples`, it prints that file of workflow/schemas/ instead.
"""

import json
import sys
from collections.abc import Iterator

import yaml

from genarch.config.samples import Lane, SampleEntry
from genarch.config.schema import Schema, schema_of
from genarch.workflow.stages import config_schema

_OPENING = """# Config reference

Every section is optional, and only the sections present run. Relative paths start from the working
directory. `NAME` is a name of your choice. An unknown key is refused.

`python -m genarch.workflow.reference` prints this page from the settings classes.
"""


def reference() -> str:
    keys = config_schema()["properties"]
    plain = {key: schema for key, schema in keys.items() if not any(_nested(schema))}
    sections = {f"`{path}`": inner for key in keys for path, inner in _nested(keys[key], key)}
    parts = [_OPENING, _table({"properties": plain})]
    for title, schema in (sections | {"Sample sheet": sheet_schema()}).items():
        parts += [f"## {title}\n", f"{schema['description']}\n", _table(schema)]
    return "\n".join(parts)


def sheet_schema() -> Schema:
    """Of one row. A list of names is text there."""
    entry = schema_of(SampleEntry)
    columns = {"sample": {}} | schema_of(Lane)["properties"] | entry["properties"]
    del columns["lanes"]
    for name, column in columns.items():
        if column["type"] == "array":
            columns[name] = {"type": "string", "description": column["description"]}
    return entry | {"additionalProperties": True, "properties": columns}


def schema_file(name: str) -> str:
    schema = {"config": config_schema(), "samples": sheet_schema()}[name]
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    unshared = json.loads(json.dumps(dialect | schema))  # or YAML would write aliases
    text = yaml.safe_dump(unshared, sort_keys=False, default_flow_style=None, width=100)
    return f"# `make reference` writes this from the settings classes.\n{text}"


def _nested(schema: Schema, path: str = "") -> Iterator[tuple[str, Schema]]:
    """The object that a key's value is or holds, if any, with its path."""
    if "properties" in schema:
        yield path, schema
    elif "items" in schema:
        yield from _nested(schema["items"], f"{path}[]")
    elif "additionalProperties" in schema:
        yield from _nested(schema["additionalProperties"], f"{path}.NAME")


def _table(schema: Schema) -> str:
    return "| key | default | meaning |\n|---|---|---|\n" + "".join(_rows(schema, "", {}))


def _rows(schema: Schema, prefix: str, seen: dict[str, str]) -> Iterator[str]:
    for key, own in schema["properties"].items():
        default = "required" if key in schema.get("required", []) else ""
        if own.get("default", {}) != {}:
            default = f"`{json.dumps(own['default']).strip(chr(34))}`"
        meaning = own.get("description", "").replace("|", "\\|")
        if len(own.get("enum", [])) > 1:
            meaning += f" One of {', '.join(f'`{choice}`' for choice in own['enum'])}."
        yield f"| `{prefix}{key}` | {default} | {meaning} |\n"
        for path, inner in _nested(own, prefix + key):
            first = seen.setdefault(json.dumps(inner["properties"]), path)
            if first == path:
                yield from _rows(inner, f"{path}.", seen)
            else:
                yield f"| `{path}.…` | | As for `{first}`. |\n"


if __name__ == "__main__":
    print(schema_file(sys.argv[1]) if sys.argv[1:] else reference(), end="")
