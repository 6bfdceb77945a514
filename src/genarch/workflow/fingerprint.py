"""A digest of the code behind a rule, so that an upgrade reruns just the jobs it can change.

Snakemake's own `code` trigger misses the modules that a script imports, and fires on a script's
date, which every install renews. The profiles turn it off.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

from genarch.workflow.bundle import BUNDLE, PACKAGE

_IMPORT = re.compile(r"^ *from genarch\.?([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def fingerprint(module: str) -> str:
    """Covers all of genarch that `module` imports, their templates, and the scripts that call it.

    `module` is named from below `genarch`.
    """
    root = _source(module)
    if root is None:
        raise ModuleNotFoundError(f"genarch.{module}")
    found, pending = {root}, [root]
    while pending:
        new = _imported(pending.pop()) - found
        found |= new
        pending += new
    folders = {file.parent for file in found}
    found.update(template for folder in folders for template in folder.glob("templates/*"))
    call = f"from genarch.{module} import".encode()
    found.update(script for script in _scripts() if call in _content(script))
    return hashlib.sha256(b"".join(sorted(map(_content, found)))).hexdigest()[:16]


@cache
def _scripts() -> list[Path]:
    return list((BUNDLE / "scripts").glob("*.py"))


@cache
def _content(file: Path) -> bytes:
    return file.read_bytes()


@cache
def _imported(file: Path) -> set[Path]:
    modules = set()
    for module, names in _IMPORT.findall(_content(file).decode()):
        modules |= {module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))}
    return {source for source in map(_source, modules) if source}


@cache
def _source(module: str) -> Path | None:
    stem = PACKAGE.joinpath(*module.split("."))
    return next((f for f in (stem / "__init__.py", stem.with_suffix(".py")) if f.is_file()), None)
