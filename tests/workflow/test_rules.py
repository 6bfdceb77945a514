"""What every rule must declare, read from the rule files."""

import ast
import re

import pytest
import yaml

from genarch.fingerprint import _imported, _source
from tests.workflow.analysis import CHECKOUT

RULES = {
    name: body
    for file in sorted((CHECKOUT / "workflow" / "rules").glob("*.smk"))
    for name, body in re.findall(r"^rule (\w+):\n((?: .*\n)+)", file.read_text(), re.M)
}
JOBS = [name for name, body in RULES.items() if "output:" in body]


@pytest.mark.parametrize("rule", JOBS)
def test_a_rule_asks_for_resources_that_grow_and_tracks_its_code(rule):
    body = RULES[rule]
    assert "threads:" in body and "conda:" in body
    for resource in ("mem_mb", "runtime"):
        assert re.search(rf"{resource}=(growing\(|lambda wildcards, input, attempt)", body)
    script = (CHECKOUT / "scripts" / re.search(r'scripts/(\w+\.py)"', body)[1]).read_text()
    called = set(re.findall(r"from genarch\.([\w.]+) import", script)) - {"workflow.job"}
    assert called == set(re.findall(r'fingerprint\("([\w.]+)"\)', body))


def test_fingerprints_see_every_import_that_python_does():
    for file in (CHECKOUT / "src" / "genarch").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                assert not any(alias.name.startswith("genarch") for alias in node.names), file
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, file
                package, _, module = node.module.partition(".")
                assert package != "genarch" or _source(module) in _imported(file), file


def test_the_profiles_group_only_rules_that_exist():
    profile = yaml.safe_load((CHECKOUT / "workflow/profiles/slurm/config.yaml").read_text())
    assert set(profile["groups"]) <= set(JOBS)
