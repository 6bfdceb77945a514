"""Finds the stages, and joins their settings, checks and report sections.

A stage is a folder in `genarch.stages`. Its `settings` has a `Config` and a `POSITION`, its place
in the workflow and the report. It may have `checks.check`, `section.section` and `example.write`.
"""

import importlib
import importlib.util
import pkgutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import Any, Literal

from genarch import stages
from genarch.config.names import refuse_wildcards
from genarch.config.schema import Schema, complete, schema_of
from genarch.config.settings import StageConfig, parse


@dataclass(frozen=True)
class _Stored:
    """Every section is optional, and only the sections present run."""

    format: Literal[1] = 1
    """The version of the config format."""


@dataclass(frozen=True)
class Stage:
    name: str

    def has(self, part: str) -> bool:
        return importlib.util.find_spec(f"genarch.stages.{self.name}.{part}") is not None

    def module(self, part: str) -> ModuleType:
        """Imported only when it is needed: every job parses the workflow."""
        return importlib.import_module(f"genarch.stages.{self.name}.{part}")

    def config(self, settings: Mapping[str, Any]) -> StageConfig:
        return parse(self.module("settings").Config, settings)

    def check(self, config: StageConfig) -> None:
        if config.runs and self.has("checks"):
            self.module("checks").check(config)


def stages_with(part: str) -> Iterator[Stage]:
    found = [Stage(m.name) for m in pkgutil.iter_modules(stages.__path__) if m.ispkg]
    found.sort(key=lambda stage: stage.module("settings").POSITION)
    return (stage for stage in found if stage.has(part))


@cache
def config_schema() -> Schema:
    classes = [_Stored, *(stage.module("settings").Config for stage in stages_with("settings"))]
    keys = {key: own for kind in classes for key, own in schema_of(kind)["properties"].items()}
    return schema_of(_Stored) | {"properties": keys}


def complete_config(config: Mapping[str, Any], source: str = "config") -> dict[str, Any]:
    """Checked, and with every default filled in, as run.yaml records it."""
    settings = complete(config, config_schema(), source)
    refuse_wildcards(settings)
    return settings
