"""Runs that are killed, samples that fail, and names and paths that mean something elsewhere."""

import os
import signal
import time

import yaml

from genarch.config.names import path_name
from genarch.formats.tables import read_table
from tests.workflow.installed import InstalledAnalysis

# A job from each target: its log, and an output that it has yet to write.
JOBS = {
    "genotype": ("genotype/kir/homozygous/call.log", "genotype/kir/homozygous/call.json"),
    "reconstruct": ("reconstruct/kir/homozygous.log", "reconstruct/kir/homozygous/summary.json"),
    "breakpoints": (
        "breakpoints/assembly/align_0.log",
        "breakpoints/assembly/work/outcomes/0.jsonl",
    ),
    "scaffold": ("scaffolds/diploid/build_scaffolds.log", "scaffolds/diploid/hap1.fa"),
    "compare": (
        "comparisons/species/search_species_b.log",
        "comparisons/species/queries/species_b/matches.tsv",
    ),
    "phylogeny": ("phylogenies/strains/build_tree.log", "phylogenies/strains/tree.nwk"),
    "all": ("write_report.log", "report.html"),
}


def interrupt(analysis, log, how, *arguments):
    """Signals the whole run as soon as a job has opened `log`."""
    (analysis.folder / log).unlink(missing_ok=True)
    process = analysis.start("genarch", "run", *arguments, "--quiet=all", "--cores=2")
    while not (analysis.folder / log).exists():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.002)
    os.killpg(process.pid, how)
    process.communicate()


def test_a_run_killed_in_each_stage_ends_as_a_clean_one_does(example, tmp_path):
    analysis = example.copied(tmp_path)
    for target, (log, output) in JOBS.items():
        locking = [] if target == "all" else ["--nolock"]  # unlocking once is enough
        forced = f"--forcerun=results/{output}"
        interrupt(analysis, f"logs/{log}", signal.SIGKILL, target, forced, *locking)
        assert not (tmp_path / "results" / output).exists()
    analysis.run("--unlock")
    analysis.run()
    assert analysis.differences(example) == []


def test_an_edit_is_not_forgotten_when_its_run_is_interrupted(example, tmp_path):
    analysis = example.copied(tmp_path).edited("  assembly:\n", "  assembly:\n    min_flank: 77\n")
    interrupt(analysis, "logs/breakpoints/assembly/align_0.log", signal.SIGTERM, "breakpoints")
    assert analysis.pending("breakpoints") == {"align_contigs": 1, "merge_breakpoints": 1}


def test_keep_going_loses_only_the_bad_samples_and_says_why(example, tmp_path):
    analysis = example.copied(tmp_path)
    reads = (tmp_path / "results/reads/homozygous/simulated.fq.gz").read_bytes()
    (tmp_path / "cut.fq.gz").write_bytes(reads[: len(reads) // 2])
    sheet = tmp_path / "config" / "samples.tsv"
    header, *rows = sheet.read_text().splitlines()
    blank = "\t" * (header.count("\t") + 1)
    bad = [f"<i>cut{blank}cut.fq.gz", f"lost{blank}lost.fq.gz"]
    sheet.write_text("\n".join([f"{header}\tfq1", *(f"{row}\t" for row in rows), *bad]))
    assert "lost.fq.gz: no such file" in analysis.refusal()
    assert analysis.differences(example) == []

    output = analysis.refusal("--keep-going")
    assert "sample '<i>cut' failed at kir: cut.fq.gz: the gzip file is truncated" in output
    assert "sample 'lost' failed at kir: lost.fq.gz: no such file" in output
    assert analysis.table("genotypes.tsv") == example.table("genotypes.tsv")
    assert [row["sample"] for row in analysis.table("failed.tsv")] == ["<i>cut", "lost"]
    assert "incomplete: &lt;i&gt;cut, lost failed" in (tmp_path / "results/report.html").read_text()

    sheet.write_text("\n".join([header, *rows]))
    analysis.run()
    assert analysis.differences(example) == []


def test_odd_names_and_paths_stay_text(example, tmp_path):
    name = "=<b>$(touch pwned);'\"{x}../é"
    analysis = InstalledAnalysis(tmp_path / "my work's folder", example.home).initialised()
    inputs = (analysis.folder / "resources/example").rename(analysis.folder / "a 'b\" $c;*")
    (analysis.folder / "s.tsv").write_text(f"sample\tsimulate\n../{name}\tH02,H05\n")
    config = {
        "samples": "s.tsv",
        "genotype": {"mapper": "builtin"},
        "loci": {name: {"panel": str(inputs / "panel.fa")}},
        "phylogenies": {"NUMBER": {"inputs": [{"locus": name}], "enzyme": "HaeIII"}},
    }
    text = yaml.safe_dump(config, allow_unicode=True).replace("NUMBER", "001")
    analysis.config.write_text(text, encoding="utf-16", newline="\r\n")
    analysis.run()

    results = analysis.folder / "results"
    [row] = read_table(results / "genotypes.tsv", ["sample"])
    assert (row["sample"], row["locus"], row["status"]) == (f"../{name}", name, "called")
    assert "\t=" not in (results / "genotypes.tsv").read_text()
    assert (results / "genotype" / path_name(name) / path_name(f"../{name}")).is_dir()
    assert (results / "phylogenies" / "001" / "tree.nwk").exists()
    assert "<b>$" not in (results / "report.html").read_text()
    assert not list(tmp_path.rglob("pwned"))
    assert list(tmp_path.iterdir()) == [analysis.folder]


def test_a_missing_config_says_how_to_get_one(home, tmp_path):
    assert "`genarch init .`" in InstalledAnalysis(tmp_path, home).refusal()
