"""What every rule must declare, read from the rule files."""

import ast
import re

import pytest
import yaml

from genarch.fingerprint import _imported, _source
from tests.workflow.analysis import CHECKOUT

TEXT = "".join(file.read_text() for file in sorted((CHECKOUT / "workflow/rules").glob("*.smk")))
RULES = dict(re.findall(r"^rule (\w+):\n((?: .*\n)+)", TEXT, re.M))
for parent, name, body in re.findall(r"^use rule (\w+) as (\w+) with:\n((?: .*\n)+)", TEXT, re.M):
    RULES[name] = body + RULES[parent]
JOBS = [name for name, body in RULES.items() if "output:" in body]


@pytest.mark.parametrize("rule", JOBS)
def test_a_rule_asks_for_resources_that_grow_and_tracks_its_code(rule):
    body = RULES[rule]
    assert "threads:" in body and "conda:" in body
    for resource in ("mem_mb", "runtime"):
        assert re.search(rf"{resource}=(growing\(|lambda wildcards, input, attempt)", body)
    assert re.findall(r'code_of\(\s*"(\w+)"', body) == re.findall(r'scripts/(\w+)\.py"', body)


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
