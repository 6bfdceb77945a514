import doctest
import pkgutil
import re

import pytest
import yaml

from genarch.stages.genotype.warnings import WARNINGS
from genarch.workflow.reference import reference, schema_file
from genarch.workflow.stages import complete_config, config_schema
from tests.workflow.analysis import CHECKOUT

DOCS = CHECKOUT / "docs"
PAGES = [CHECKOUT / "README.md", *sorted(DOCS.glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    links = [(p, link) for p in PAGES for link in re.findall(r"\]\(([^):]+)\)", p.read_text())]
    assert links
    for page, link in links:
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (page.name, link)


def test_the_readme_lists_every_page():
    assert [p.name for p in PAGES[1:] if f"(docs/{p.name})" not in PAGES[0].read_text()] == []


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```yaml" in p.read_text()], ids=lambda p: p.name
)
def test_configs_fit_the_schema(page):
    for block in re.findall(r"```yaml\n(.*?)```", page.read_text(), re.DOTALL):
        assert complete_config(yaml.safe_load(block)).keys() <= config_schema()["properties"].keys()


def test_the_config_page_and_the_schemas_are_what_the_settings_say():
    assert (DOCS / "config.md").read_text() == reference()
    for name in ("config", "samples"):
        assert (CHECKOUT / f"workflow/schemas/{name}.schema.yaml").read_text() == schema_file(name)


def test_the_api_exists_and_its_examples_hold():
    names = re.findall(r"^\| `(genarch\.[\w.]+)`", (DOCS / "api.md").read_text(), re.MULTILINE)
    assert names and all(map(pkgutil.resolve_name, names))
    failed, tried = doctest.testfile(str(DOCS / "api.md"), module_relative=False)
    assert (failed, tried > 0) == (0, True)


def test_the_rule_graph_has_every_rule_that_makes_a_file():
    rules = "".join(path.read_text() for path in (CHECKOUT / "workflow" / "rules").glob("*.smk"))
    making = re.findall(
        r"^(?:rule|use rule \w+ as) (\w+)(?: with)?:\n(?: .*\n)*?    output:", rules, re.MULTILINE
    )
    graph = (DOCS / "architecture.md").read_text().split("flowchart TD")[1].split("```")[0]
    assert set(re.findall(r"\w+", graph)) == set(making)


def test_every_warning_is_explained():
    assert [w for w in WARNINGS if f"| `{w}` |" not in (DOCS / "genotype.md").read_text()] == []
