"""Goes when the last stage reads its own settings classes."""

from typing import Any

from genarch.workflow.stages import config_schema


def load_schema(file: str) -> dict[str, Any]:
    keys = config_schema()["properties"]
    if file == "library.schema.yaml":
        return keys["scaffolds"]["additionalProperties"]["properties"]["libraries"]["items"]
    section = keys[file.split(".")[0]]
    return section["additionalProperties"] or section
