"""What can be known to be wrong before any job starts."""

from genarch.config.completion import complete
from genarch.config.schema import schema_of
from genarch.config.settings import plain
from genarch.stages.scaffold.jobs import check as check_entry
from genarch.stages.scaffold.settings import Config


def check(config: Config) -> None:
    for name, entry in complete(plain(config), schema_of(Config), "config")["scaffolds"].items():
        check_entry(name, entry)
