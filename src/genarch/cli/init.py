"""`genarch init DIR`: a working analysis folder to start from."""

import argparse
import shlex
from pathlib import Path

from genarch.errors import InputError
from genarch.workflow.bundle import BUNDLE


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="genarch init", description="Write the example's config and inputs into a folder."
    )
    parser.add_argument("directory", type=Path)
    directory = parser.parse_args(arguments).directory
    copy_example(directory)
    print(f"Wrote the example. Next: cd {shlex.quote(str(directory))} && genarch run --cores 8")
    return 0


def copy_example(directory: Path) -> None:
    sources = [*(BUNDLE / "config").rglob("*"), *(BUNDLE / "resources" / "example").rglob("*")]
    copies = {directory / s.relative_to(BUNDLE): s.read_bytes() for s in sources if s.is_file()}
    try:
        for target, content in copies.items():
            if target.exists() and target.read_bytes() != content:
                raise InputError(f"{target}: init would overwrite this file. Choose a new folder.")
        for target, content in copies.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}. Choose another folder.") from None
