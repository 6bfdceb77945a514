"""Where the workflow, its config and its resources are: in the wheel, or around a checkout."""

from genarch.fingerprint import PACKAGE

BUNDLE = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parents[1]
SNAKEFILE = str(BUNDLE / "workflow" / "Snakefile")
