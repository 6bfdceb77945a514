import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from genarch.cli.main import main
from genarch.config.files import read_config, run_config
from genarch.config.samples import Lane, SampleEntry
from genarch.config.settings import parse
from genarch.errors import InputError
from genarch.stages.genotype.checks import faulty_samples
from genarch.stages.genotype.settings import Config
from genarch.workflow.stages import complete_config
from tests.workflow.analysis import CHECKOUT, EXAMPLE

CONFIG = (CHECKOUT / "config" / "config.yaml").read_text()


@pytest.fixture
def file(tmp_path):
    return tmp_path / "config.yaml"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_config_reads_the_same_however_it_was_saved(file, encoding, newline):
    file.write_text(CONFIG.replace("  ", "\xa0 "), encoding=encoding, newline=newline)
    assert read_config(file) == read_config(CHECKOUT / "config" / "config.yaml")


def test_names_stay_text_and_numbers_are_numbers(file):
    file.write_text("a: &shared {001: 1e-3, no: 2, 1.10: 3, ~: 4}\nb: {<<: *shared, no: 5}")
    first = {"001": 0.001, "no": 2, "1.10": 3, "~": 4}
    assert read_config(file) == {"a": first, "b": first | {"no": 5}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("loci:\n\tkir: {}", "line 2: YAML allows no tab"),
        ("seed:\t1", "line 1: YAML allows no tab"),
        ("loci:\n  a: {}\n  a: {}", "line 3: 'a' comes twice"),
        ("seed: 1\nloci: {a: 1\nncbi: 2", "line 3: this is not valid YAML .*from line 2"),
        ("seed: !!python/name:os.system", "line 1: this is not valid YAML"),
        ("# nothing", "has none"),
        ("seed: 2020-13-45", "not YAML: month"),
        ("loci: &a {x: *a}", "contains itself"),
        ("samples: 001", "samples: YAML read this as 1, but it must be text. Put it in quotes"),
        ("sed: 1", "unknown key 'sed'. Did you mean 'seed'"),
    ],
)
def test_a_faulty_config_gets_one_message(file, text, message):
    file.write_text(text)
    with pytest.raises(InputError, match=message):
        complete_config(read_config(file))


def test_a_name_that_another_reader_made_a_number_is_refused():
    with pytest.raises(InputError, match=r"read a name as 1\. Put it in quotes"):
        complete_config({"loci": {1: {"panel": "panel.fa"}}})


@settings(max_examples=100)
@given(st.integers(0, len(CONFIG)), st.integers(0, 20), st.text("\t\n :-[]{}&*!|>'\"#%?\0a1"))
def test_a_damaged_config_gives_settings_or_our_error(tmp_path_factory, at, lost, added):
    file = tmp_path_factory.getbasetemp() / "damaged.yaml"
    file.write_text(CONFIG[:at] + added + CONFIG[at + lost :])
    try:
        assert complete_config(read_config(file))["format"] == 1
    except InputError as error:
        assert str(error).startswith((str(file), "config"))


def test_later_files_and_the_command_line_win(tmp_path):
    (tmp_path / "a").write_text("seed: 1\ngenotype: {mapper: builtin, model: robust}")
    (tmp_path / "b").write_text("seed: 2\ngenotype: {model: paper}")
    merged = run_config([tmp_path / "a", tmp_path / "b"], {"seed": 3})
    assert merged == {"seed": 3, "genotype": {"mapper": "builtin", "model": "paper"}}


def test_run_explains_a_config_file_that_snakemake_cannot_read(file):
    file.write_text(CONFIG, encoding="utf-16")
    with pytest.raises(SystemExit, match="takes only plain UTF-8"):
        main(["run", "--configfile", str(file)])


def test_braces_are_refused_in_any_path_but_not_in_a_name(tmp_path):
    (path := tmp_path / "{x}.fq").write_text("@r\nA\n+\nI\n")
    with pytest.raises(InputError, match="braces in a path"):
        complete_config({"scaffolds": {"a": {"libraries": [{"fq1": str(path), "fq2": "b"}]}}})
    loci = {"{x}": {"panel": str(EXAMPLE / "panel.fa")}}
    config = parse(Config, complete_config({"samples": "{sheet}", "loci": loci}))
    samples = {
        "braced": SampleEntry(sample="braced", lanes=(Lane(str(path)),), loci=("{x}",)),
        "sound": SampleEntry(sample="sound", simulate=("H01",), loci=("{x}",)),
    }
    [(sample, fault)] = faulty_samples(config, samples).items()
    assert sample == "braced" and "braces in a path" in fault
