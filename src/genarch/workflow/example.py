"""`python -m genarch.workflow.example DIRECTORY [STAGE...]` writes the example's inputs."""

import sys
from pathlib import Path

from genarch.workflow.stages import stages_with

if __name__ == "__main__":
    directory, *chosen = sys.argv[1:]
    for stage in stages_with("example"):
        if stage.name in chosen or not chosen:
            stage.module("example").write(Path(directory))
