"""The example's one run from the wheel: its page, its provenance and what would rerun it."""

import json
import shutil
import subprocess
import zipfile
from html.parser import HTMLParser
from urllib.parse import unquote

import pytest
import yaml

import genarch
from genarch.workflow.stages import complete_config
from tests.workflow.installed import InstalledAnalysis

PAGE = {"write_report"}


def test_the_example_finds_what_was_simulated(example):
    calls = {
        r["sample"]: {r["haplotype1"], r["haplotype2"]} for r in example.table("genotypes.tsv")
    }
    assert (calls["heterozygous"], calls["homozygous"]) == ({"H02", "H05"}, {"H09"})
    assert example.pending() == {}


def test_a_read_only_install_caches_in_the_users_home(example):
    assert not list(example.package.rglob("*.nbi"))
    assert list((example.home / "cache" / "numba").rglob("*.nbi"))


def test_results_carry_the_config_the_versions_and_the_seed(example):
    run = yaml.safe_load((example.folder / "results" / "run.yaml").read_text())
    assert run["config"] == complete_config(yaml.safe_load(example.config.read_text()))
    assert (run["config"]["seed"], run["config"]["genotype"]["segment_length"]) == (1, 1000)
    assert run["versions"]["genarch"] == genarch.__version__
    assert {"numba", "numpy", "python", "snakemake"} <= set(run["versions"])


class Addresses(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values = {"href": [], "src": [], "id": []}
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            self.values.get(name, []).append(value)


def opened_in_chromium(chromium, page, profile):
    """The rendered page and the console's messages. No host name resolves."""
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    options += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={profile}"]
    command = [chromium, *options, "--enable-logging=stderr", "--dump-dom", page.as_uri()]
    browser = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
    return browser.stdout, [line for line in browser.stderr.splitlines() if ":CONSOLE" in line]


def test_the_report_opens_with_no_console_message_and_no_network(example, tool, tmp_path):
    report = example.folder / "results" / "report.html"
    page, console = opened_in_chromium(tool("chromium"), report, tmp_path / "profile")
    assert console == []
    found = Addresses(page).values
    assert found["src"] and all(source.startswith("data:image/") for source in found["src"])
    for link in set(found["href"]) - {"data:,"}:
        assert link[1:] in found["id"] or (report.parent / unquote(link)).is_file(), link
    assert page.count("<section") >= 5

    # The page's policy turns any attempt to load something into a console message.
    spoilt = tmp_path / "spoilt.html"
    spoilt.write_text(report.read_text().replace("<main>", '<main><img src="elsewhere.png">'))
    _, console = opened_in_chromium(tool("chromium"), spoilt, tmp_path / "profile")
    assert "elsewhere.png" in console[0]


def test_snakemakes_own_report_has_every_stage_with_captions(example, tmp_path):
    example.copied(tmp_path).run("--report", "report.zip")
    archive = zipfile.ZipFile(tmp_path / "report.zip")
    files = {name.rpartition("/")[2] for name in archive.namelist()}
    assert {"genotypes.tsv", "breakpoints.tsv", "hap1.fa", "matches.tsv", "tree.nwk"} <= files
    page = archive.read("report/report.html").decode()
    results, _ = json.JSONDecoder().raw_decode(page.rpartition("var results = ")[2])
    assert all(result["caption"] for result in results.values())


@pytest.fixture(scope="module")
def reinstalled(example, tmp_path_factory):
    """A copy of the results, and of the package with new dates on all its files."""
    folder = tmp_path_factory.mktemp("upgrade")
    example.copied(folder / "analysis")
    shutil.copytree(example.package, folder / "genarch", copy_function=shutil.copyfile)
    variables = (("PYTHONPATH", str(folder)),)
    return InstalledAnalysis(folder / "analysis", example.home, variables=variables)


@pytest.mark.parametrize(
    ("file", "rules"),
    [
        ("cli/init.py", set()),
        ("report/page.css", PAGE),
        ("stages/scaffold/section.html", PAGE),
        (
            "sage/flow.py",
            {
                "call_genotype",
                "collect_genotypes",
                "reconstruct_sample",
                "collect_reconstructions",
                *PAGE,
            },
        ),
        ("bundle/scripts/merge_searches.py", {"merge_searches", *PAGE}),
    ],
)
def test_an_upgrade_reruns_the_jobs_whose_code_it_changes(reinstalled, file, rules):
    source = reinstalled.folder.parent / "genarch" / file
    original = source.read_bytes()
    source.write_bytes(original + b"\n")
    pending = reinstalled.pending()
    source.write_bytes(original)
    assert set(pending) == rules
