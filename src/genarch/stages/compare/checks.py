"""What can be known to be wrong before any job starts."""

from genarch.errors import InputError
from genarch.formats.text import require_file
from genarch.stages.compare.settings import Config

_MAX_GAPPED_K = 5  # two mers must pack into one integer


def check(config: Config) -> None:
    for name, entry in config.comparisons.items():
        if entry.scheme == "III" and entry.k != "auto" and entry.k > _MAX_GAPPED_K:
            raise InputError(
                f"comparisons.{name}: scheme III pairs two mers, "
                f"so set k to {_MAX_GAPPED_K} or less."
            )
        for genome in entry.genomes:
            for file in genome.file, genome.annotation, genome.mask:
                if file is not None:
                    require_file(file)
