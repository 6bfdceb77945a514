"""`python -m genarch.workflow.reference` prints docs/config.md from the schemas."""

import json
from collections.abc import Iterator

from genarch.config.completion import Settings
from genarch.workflow.old_schemas import load_schema

_OPENING = """# Config reference

Every section is optional, and only the sections present run. Relative paths start from the working
directory. `NAME` is a name of your choice. An unknown key is refused.

`python -m genarch.workflow.reference` prints this page from `workflow/schemas/`.
"""


def reference() -> str:
    keys = load_schema()["properties"]
    plain = {key: schema for key, schema in keys.items() if not _nested(schema)}
    parts = [_OPENING, _table({"properties": plain})]
    for key, schema in keys.items():
        if key not in plain:
            suffix, inner = _nested(schema)[0]
            parts += [f"## `{key}{suffix}`\n", _sentence(inner) + "\n", _table(inner)]
    sheet = load_schema("samples.schema.yaml")
    parts += ["## Sample sheet\n", _sentence(sheet) + "\n", _table(sheet)]
    return "\n".join(part for part in parts if part.strip())


def _nested(schema: Settings) -> list[tuple[str, Settings]]:
    """The objects within a key's value, each with what its path adds."""
    if "properties" in schema:
        return [("", schema)]
    inner = [(".NAME", schema.get("additionalProperties")), ("[]", schema.get("items"))]
    inner += [("", option) for key in ("oneOf", "anyOf") for option in schema.get(key, [])]
    found = (
        (suffix + more, deeper)
        for suffix, child in inner
        if isinstance(child, dict)
        for more, deeper in _nested(child)
    )
    return list(found)


def _table(schema: Settings) -> str:
    return "| key | default | meaning |\n|---|---|---|\n" + "".join(_rows(schema, "", {}))


def _rows(schema: Settings, prefix: str, seen: dict[str, str]) -> Iterator[str]:
    for key, own in schema["properties"].items():
        default = "required" if key in schema.get("required", []) else ""
        if own.get("default", {}) != {}:
            default = f"`{json.dumps(own['default']).strip(chr(34))}`"
        meaning = _sentence(own).replace("|", "\\|")
        if len(own.get("enum", [])) > 1:
            meaning += f" One of {', '.join(f'`{choice}`' for choice in own['enum'])}."
        yield f"| `{prefix}{key}` | {default} | {meaning} |\n"
        for suffix, inner in _nested(own):
            path = f"{prefix}{key}{suffix}"
            first = seen.setdefault(json.dumps(inner["properties"]), path)
            if first == path:
                yield from _rows(inner, f"{path}.", seen)
            else:
                yield f"| `{path}.…` | | As for `{first}`. |\n"


def _sentence(schema: Settings) -> str:
    return " ".join(schema.get("description", "").split())


if __name__ == "__main__":
    print(reference(), end="")
