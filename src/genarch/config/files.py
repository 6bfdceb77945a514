"""Config files as people really save them.

Snakemake's own reader takes only UTF-8, turns the name `001` into 1 and `no` into False, and keeps
the last of two equal keys in silence. So the workflow reads its config files itself.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from genarch.errors import InputError
from genarch.formats.text import PathLike, read_text

DEFAULT_CONFIG = "config/config.yaml"
MAX_CONFIG_BYTES = 4 << 20
_MERGE = "tag:yaml.org,2002:merge"


class _Loader(yaml.SafeLoader):
    """Keys stay the text that was typed, and each comes once."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.tag != _MERGE:
                if key.value in seen:
                    problem = f"'{key.value}' comes twice. Rename or remove one"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
                key.tag = "tag:yaml.org,2002:str"
        return super().construct_mapping(node, deep)


# PyYAML takes 1e-3 for text unless it is written 1.0e-3.
_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[0-9]+(\.[0-9]*)?[eE][-+]?[0-9]+$"), "0123456789"
)


def read_config(path: PathLike) -> dict[str, Any]:
    text = read_text(path, MAX_CONFIG_BYTES).replace("\xa0", " ")
    try:
        config = yaml.load(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(path, text, error) from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not YAML: {str(error).splitlines()[0]}.") from None
    if not isinstance(config, dict):
        raise InputError(
            f"{path}: a config holds sections such as `loci:`, and this has none. "
            "`genarch init DIR` writes an example."
        )
    return config


def _syntax_error(path: PathLike, text: str, error: yaml.MarkedYAMLError) -> InputError:
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    where = f"{path}, line {line}"
    if error.problem_mark and text[error.problem_mark.index :].startswith("\t"):
        return InputError(f"{where}: YAML allows no tab here. Use spaces.")
    if type(error) is yaml.MarkedYAMLError:
        return InputError(f"{where}: {error.problem}.")
    opened = f", from line {error.context_mark.line + 1}" if error.context_mark else ""
    return InputError(
        f"{where}: this is not valid YAML ({error.problem}{opened}). "
        "Check the indentation, colons, brackets and quotes."
    )


def run_config(files: Sequence[PathLike], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Each of `--configfile` over the one before, and `--config` over them all.

    The default file is read only if no other is given, or the example would leak into a run.
    """
    if not files and not Path(DEFAULT_CONFIG).exists():
        raise InputError(
            f"There is no {DEFAULT_CONFIG} in {Path.cwd()}. Write an example with "
            "`genarch init .`, or name your config with `--configfile`."
        )
    config: dict[str, Any] = {}
    for layer in [*map(read_config, files or [DEFAULT_CONFIG]), overrides]:
        config = _merged(config, layer)
    return config


def _merged(under: Any, over: Any) -> Any:
    if not (isinstance(under, Mapping) and isinstance(over, Mapping)):
        return over
    return {**under, **{key: _merged(under.get(key), value) for key, value in over.items()}}
