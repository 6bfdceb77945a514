"""Every released config key, with its default and its choices."""

import re

import yaml

from tests.released.folder import HERE, leaves

EVERY_KEY = HERE / "every_key.yaml"
# What every_key.yaml names beyond the archive.
FILES = {
    "segments.bed": "H1\t0\t4000\nH1\t4000\t8000\n",
    "soapdenovo.txt": "[LIB]\navg_ins=300\nq1=in/paired_1.fq\nq2=in/paired_2.fq\n",
    "maps.matrix": "one\t5000\t7000\t9000\ntwo\t5100\t7000\t8800\n",
    "sizing.tsv": "size\tsd\n1000\t100\n10000\t300\n",
}


def documented(page):
    """{(section, key): (default, choices)} from the config reference."""
    rows = {}
    for section in page.split("\n## "):
        title = re.match(r"`?([^`\n]+)", section)[1]
        for key, default, meaning in re.findall(r"^\| `([^`…]+)` \|(.*?)\|(.*)", section, re.M):
            choices = re.findall(r"`(.*?)`", meaning.partition("One of ")[2])
            in_words = "".join(re.findall(r"By default (\d+)\.", meaning))
            rows[title, key] = default.strip(" `") or in_words, set(choices)
    return rows


def test_the_reference_keeps_each_key_with_its_default_and_choices(old):
    today = documented(old.python("genarch.workflow.reference").stdout)
    for key, (default, choices) in documented((old.folder / "config.md").read_text()).items():
        assert key in today
        assert today[key][0] == default or default == "required", key
        assert today[key][1] >= choices, key


def test_every_key_is_accepted_and_recorded(analysis):
    for name, content in FILES.items():
        (analysis.folder / name).write_text(content)
    analysis.run("results/run.yaml", "--configfile", EVERY_KEY)
    recorded = yaml.safe_load(analysis.result("run.yaml").read_text())["config"]
    assert leaves(yaml.safe_load(EVERY_KEY.read_text())) - leaves(recorded) == set()


def test_no_key_or_column_is_left_out_of_these_tests(old):
    paths = {path for path, _ in leaves(yaml.safe_load(EVERY_KEY.read_text()))}
    given = " ".join(re.sub(r"\.\d+", "[]", path) for path in paths)
    columns = (old.folder / "config" / "samples.tsv").read_text().splitlines()[0].split("\t")
    keys = documented((old.folder / "config.md").read_text())
    assert len(keys) > 140
    for section, key in keys:
        if section == "Sample sheet":
            assert key in columns
        else:
            path = f".{key}" if section.startswith("#") else f".{section}.{key}"
            assert re.search(re.escape(path).replace("NAME", r"\w+") + r"\b", given), path
