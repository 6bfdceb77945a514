"""A digest of a file's code and of all that it imports, to tell what an upgrade can change."""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_IMPORT = re.compile(r"^ *from genarch\.?([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def fingerprint(*files: Path, ignoring: Path | None = None) -> str:
    """Covers the files, what they import of genarch, and each one's template and style sheet."""
    found, pending = set(files), list(files)
    while pending:
        new = _imported(pending.pop()) - found - {ignoring}
        found |= new
        pending += new
    contents = sorted(content for file in found for content in _contents(file))
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


@cache
def _contents(file: Path) -> list[bytes]:
    beside = (file.with_suffix(suffix) for suffix in (".html", ".css"))
    return [each.read_bytes() for each in (file, *filter(Path.exists, beside))]


@cache
def _imported(file: Path) -> set[Path]:
    modules = set()
    for module, names in _IMPORT.findall(_contents(file)[0].decode()):
        modules |= {module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))}
    return set(filter(None, map(_source, modules)))


@cache
def _source(module: str) -> Path | None:
    stem = PACKAGE.joinpath(*module.split("."))
    return next((f for f in (stem / "__init__.py", stem.with_suffix(".py")) if f.is_file()), None)
