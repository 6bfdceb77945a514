"""Other ways in: from git, as a module, and with conda environments."""

import os
import sys
import tomllib
from dataclasses import replace

import pytest
import yaml
from packaging.requirements import Requirement

from tests.workflow.analysis import CHECKOUT
from tests.workflow.installed import InstalledAnalysis, install
from tests.workflow.test_rules import RULES

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]


def test_an_install_from_git_runs_outside_the_checkout(tmp_path, tool):
    tool("git")
    install(f"git+{CHECKOUT.as_uri()}", tmp_path / "venv")
    analysis = InstalledAnalysis(tmp_path / "analysis", tmp_path).initialised()
    assert {"call_genotype", "build_tree", "write_report"} <= set(analysis.pending())
    analysis.run("results/run.yaml", "results/panels/kir/panel.fa")
    assert (analysis.folder / "results/panels/kir/panel.fa").read_text().startswith(">H01")


def test_another_snakefile_uses_the_workflow_as_a_module(example, tmp_path):
    outer = InstalledAnalysis(tmp_path, example.home).initialised()
    entry = yaml.safe_load(outer.config.read_text())["phylogenies"]["strains"]
    (tmp_path / "outer.yaml").write_text(yaml.safe_dump({"ours": {"phylogenies": {"t": entry}}}))
    (tmp_path / "Snakefile").write_text("""
from genarch.workflow.bundle import SNAKEFILE

module genarch:
    snakefile: SNAKEFILE
    config: config["ours"]

use rule * from genarch as genarch_*

onstart:
    genarch.onstart()

rule copy_tree:
    input: "results/phylogenies/t/tree.nwk", rules.genarch_all.input
    output: "copy.nwk"
    shell: "cp {input[0]} {output}"
""")
    arguments = ["-m", "snakemake", "copy.nwk", "--cores=2", "--configfile=outer.yaml"]
    process = outer.start("python", *arguments)
    output, _ = process.communicate()
    assert process.returncode == 0, output
    tree = example.folder / "results/phylogenies/strains/tree.nwk"
    assert (tmp_path / "copy.nwk").read_bytes() == tree.read_bytes()
    made = {path.name for path in (tmp_path / "results").iterdir()}
    assert made == {"phylogenies", "report.html", "run.yaml"}  # nothing from config/config.yaml


# Stands in for conda, and makes each environment a Python with no packages at all.
CONDA = """#!/bin/bash
case "$1" in
    --version) echo conda 25.1.0 ;;
    info) echo '{{"conda_prefix": "{base}", "platform": "linux-64"}}' ;;
    config) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
    env) if [ "$2" = create ]; then "{python}" -m venv --without-pip "${{@: -1}}"; fi ;;
esac
"""


def test_jobs_in_conda_environments_find_genarch(home, tmp_path):
    (programs := tmp_path / "conda" / "bin").mkdir(parents=True)
    (programs / "conda").write_text(CONDA.format(base=programs.parent, python=sys.executable))
    (programs / "conda").chmod(0o755)
    (programs / "activate").write_text('export PATH="$1/bin:$PATH"; echo "$1" >> activated\n')
    analysis = InstalledAnalysis(tmp_path, home).initialised()
    analysis.edited("mapper: builtin", "mapper: auto")
    path = (("PATH", f"{programs}{os.pathsep}{os.environ['PATH']}"),)
    replace(analysis, variables=path).run("results/run.yaml", "--sdm", "conda")
    assert ".snakemake/conda" in (tmp_path / "activated").read_text()
    run = yaml.safe_load((tmp_path / "results" / "run.yaml").read_text())
    assert run["config"]["genotype"]["mapper"] == "bowtie2"


@pytest.mark.parametrize("environment", sorted(p.name for p in (CHECKOUT / "envs").glob("*.yaml")))
def test_environments_pin_what_pyproject_requires(environment):
    *conda, pip = yaml.safe_load((CHECKOUT / "envs" / environment).read_text())["dependencies"]
    pins = dict(pin.split("==") for pin in pip["pip"])
    required = [Requirement(text) for text in PROJECT["dependencies"]]
    for_jobs = {r.name: r.specifier for r in required if not r.name.startswith("snakemake")}
    assert set(pins) == set(for_jobs)
    assert all(pins[name] in allowed for name, allowed in for_jobs.items())
    [mappy] = PROJECT["optional-dependencies"]["minimap2"]
    assert mappy in [package.replace(" ", "") for package in conda]


def test_the_rules_that_run_bowtie2_deploy_it():
    assert any(
        str(package).startswith("bowtie2 ")
        for package in yaml.safe_load((CHECKOUT / "envs/bowtie2.yaml").read_text())["dependencies"]
    )
    for rule in ("index_bowtie2", "map_bowtie2", "align_library"):
        assert "envs/bowtie2.yaml" in RULES[rule]
