"""A digest of the code behind a rule, so that an upgrade reruns just the jobs it can change.

Snakemake sees edits to a script but not to the modules that the script imports.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

from genarch.workflow.bundle import PACKAGE

_IMPORT = re.compile(r"^ *from genarch\.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def fingerprint(module: str) -> str:
    """Covers `module`, named from below `genarch`, and all of genarch that it imports."""
    root = _source(module)
    if root is None:
        raise ModuleNotFoundError(f"genarch.{module}")
    found, pending = {root}, [root]
    while pending:
        new = _imported(pending.pop()) - found
        found |= new
        pending += new
    digest = hashlib.sha256()
    for file in sorted(found):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


@cache
def _imported(file: Path) -> set[Path]:
    modules = set()
    for module, names in _IMPORT.findall(file.read_text(encoding="utf-8")):
        modules |= {module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))}
    return {source for source in map(_source, modules) if source}


@cache
def _source(module: str) -> Path | None:
    stem = PACKAGE.joinpath(*module.split("."))
    return next((f for f in (stem.with_suffix(".py"), stem / "__init__.py") if f.is_file()), None)
