import os
import random
import re
import shutil
import subprocess
import sys

import pytest

from genarch.workflow.sources import digest

SNAKEFILE = """
from genarch.workflow.sources import track_sources

rule all:
    input: expand("results/{name}.done", name=["kept", "replaced", "indexed"])

rule first:
    input: lambda wildcards: f"{wildcards.name}.bam"
    output: temp("results/{name}.copy")
    shell: "cp {input} {output}"

rule second:
    input: "results/{name}.copy"
    output: "results/{name}.done"
    shell: "cp {input} {output}"

track_sources(list(workflow.rules))
"""


def backdated(path, content):
    path.write_bytes(content)
    os.utime(path, (1e9, 1e9))


def test_a_file_replaced_by_an_older_one_reruns_its_jobs_and_a_move_reruns_none(tmp_path):
    def run(folder):
        command = [sys.executable, "-m", "snakemake", "--cores=1"]
        return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True)

    before, after = tmp_path / "before", tmp_path / "after"
    before.mkdir()
    (before / "Snakefile").write_text(SNAKEFILE)
    for name in ("kept.bam", "replaced.bam", "indexed.bam", "indexed.bai"):
        backdated(before / name, b"old")
    run(before)
    shutil.copytree(before, after)
    for name in ("replaced.bam", "indexed.bai"):
        backdated(after / name, b"new")
    assert set(re.findall(r"name=(\w+)", run(after).stderr)) == {"replaced", "indexed"}
    assert (after / "results/replaced.done").read_text() == "new"


@pytest.mark.parametrize("size", [1, 16_384, 32_767, 49_153, 1_000_001])
def test_any_one_byte_of_a_panel_counts(tmp_path, size):
    places = {0, size - 1, *random.Random(1).choices(range(size), k=20)}
    for place in places:
        (tmp_path / f"{place}.fa").write_bytes(b"A" * place + b"C" + b"A" * (size - place - 1))
    (tmp_path / "plain.fa").write_bytes(b"A" * size)
    assert digest(tmp_path / "plain.fa") not in {digest(tmp_path / f"{at}.fa") for at in places}


def test_large_reads_are_sampled_to_their_end(tmp_path):
    for name in "ab":
        with (tmp_path / f"{name}.bam").open("wb") as file:
            file.seek(1 << 40)  # sparse, and far too large to read
            file.write(name.encode())
    assert digest(tmp_path / "a.bam") != digest(tmp_path / "b.bam")
