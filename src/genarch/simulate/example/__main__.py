"""`python -m genarch.simulate.example DIRECTORY [STAGE...]` writes the example's inputs."""

import importlib
import pkgutil
import sys
from pathlib import Path

directory, *stages = sys.argv[1:]
modules = (module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]))
for stage in stages or [name for name in modules if name != "__main__"]:
    importlib.import_module(f"genarch.simulate.example.{stage}").write(Path(directory))
