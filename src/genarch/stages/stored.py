"""The containers for what a stage stores for itself: JSON and NumPy archives, with a version."""

import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from genarch.errors import InputError
from genarch.formats.text import PathLike, read_text, replacing, require_file, writing

Json = dict[str, Any]


@dataclass(frozen=True)
class _Format:
    kind: str
    version: int = 1

    def _require(self, path: PathLike, version: object) -> None:
        if not isinstance(version, int):
            raise InputError(
                f"{path}: not a whole genarch {self.kind} file. Delete it, and run again."
            )
        if version > self.version:
            raise InputError(f"{path}: format {version} is from a newer genarch. Upgrade genarch.")


@dataclass(frozen=True)
class JsonFormat(_Format):
    version_key: str = "version"
    indent: int | None = None  # for a file that people read

    def write(self, path: PathLike, content: Mapping[str, Any]) -> None:
        stored = {self.version_key: self.version, **content}
        separators = None if self.indent else (",", ":")
        with writing(path) as file:
            json.dump(stored, file, indent=self.indent, separators=separators)
            file.write("\n")

    def read(self, path: PathLike) -> Json:
        text = read_text(path)
        try:
            content = json.loads(text)
            version = content.pop(self.version_key)
        except (ValueError, KeyError, TypeError, AttributeError):
            content, version = {}, None
        self._require(path, version)
        return content


@dataclass(frozen=True)
class ArchiveFormat(_Format):
    compression: int = zipfile.ZIP_DEFLATED

    def write(self, path: PathLike, arrays: Mapping[str, np.ndarray]) -> None:
        """Written by hand because NumPy's own compression is slow and has no setting."""
        header = {"kind": np.array(self.kind), "version": np.array(self.version)}
        with (
            replacing(path) as scratch,
            zipfile.ZipFile(scratch, "w", self.compression, compresslevel=1) as archive,
        ):
            for name, array in (header | dict(arrays)).items():
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.lib.format.write_array(member, array, allow_pickle=False)

    def read(self, path: PathLike) -> dict[str, Any]:
        require_file(path)
        try:
            with np.load(path, allow_pickle=False) as archive:
                arrays = dict(archive)
            # Format 1 of a scaffold's placements names no kind.
            kind, version = str(arrays.pop("kind", self.kind)), int(arrays.pop("version"))
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
            arrays, kind, version = {}, "", 0
        self._require(path, version if kind == self.kind else None)
        return arrays
