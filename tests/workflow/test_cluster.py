import subprocess
from dataclasses import replace

import yaml

from genarch.workflow.job import growing
from tests.workflow.analysis import CHECKOUT
from tests.workflow.installed import InstalledAnalysis

PROFILES = CHECKOUT / "workflow" / "profiles"


def test_the_example_gives_the_same_bytes_on_slurm(example, slurm, tmp_path):
    cache = (("NUMBA_CACHE_DIR", str(example.home / "cache" / "numba")),)
    analysis = InstalledAnalysis(tmp_path, example.home, variables=cache).initialised()
    options = ["--workflow-profile=slurm", "--slurm-status-command=squeue", "--retries=0"]
    options += ["--slurm-init-seconds-before-status-checks=2", "--seconds-between-status-checks=2"]
    replace(analysis, prefix=slurm).run(*options)
    assert analysis.differences(example) == []

    queue = [*slurm, "squeue", "--states=all", "--noheader", "--format=%T %C %m %l"]
    jobs = [line.split() for line in subprocess.check_output(queue, text=True).splitlines()]
    assert {state for state, *_ in jobs} == {"COMPLETED"}
    assert 10 < len(jobs) < 0.75 * len(list((tmp_path / "logs").rglob("*.log")))  # grouped
    assert max(int(cpus) for _, cpus, _, _ in jobs) > 1
    assert all(memory != "0" and limit != "UNLIMITED" for _, _, memory, limit in jobs)


def test_a_generic_cluster_retries_with_more_and_keeps_the_head_nodes_mapper(example, tmp_path):
    """Its one node kills the first job, and has a Bowtie2 that the head node lacks."""
    analysis = example.copied(tmp_path).edited("mapper: builtin", "mapper: auto")
    for folder in ("head", "node"):
        (tmp_path / folder).mkdir()
        for program in ("bash", "sh", "touch", "which"):
            (tmp_path / folder / program).symlink_to(f"/bin/{program}")
    for program in ("bowtie2", "bowtie2-build"):
        (tmp_path / "node" / program).symlink_to("/bin/false")
    (tmp_path / "submit").write_text(
        'echo "$1 $2" >> asked\n'
        'if test -e killed; then PATH="$PWD/node" sh "$3" >> node.log 2>&1\n'
        'else touch killed; PATH="$PWD/node" PYTHONHOME=/nowhere sh "$3" 2> /dev/null; fi\n'
        "echo 1\n"
    )
    call = "results/genotype/kir/homozygous/call.json"
    (tmp_path / call).unlink()
    submit = "--cluster-generic-submit-cmd=sh submit {resources.mem_mb} {resources.runtime}"
    head = replace(analysis, prefix=(*analysis.prefix, "env", f"PATH={tmp_path / 'head'}"))
    output = head.run(
        call, "--workflow-profile=cluster-generic", submit, "--seconds-between-status-checks=1"
    )
    assert output.count("mapper 'auto' is builtin") == 1
    assert (tmp_path / call).read_bytes() == (example.folder / call).read_bytes()
    first, second = (line.split() for line in (tmp_path / "asked").read_text().splitlines())
    assert all(abs(2 * int(a) - int(b)) <= 1 for a, b in zip(first, second, strict=True))


def test_resources_follow_the_input_and_double_on_retry(tmp_path):
    (tmp_path / "reads").write_bytes(bytes(3 << 20))
    files = [str(tmp_path / "reads"), str(tmp_path / "made later in the group")]
    assert [growing(100, 10)(None, files, attempt) for attempt in (1, 2, 3)] == [130, 260, 520]
    assert [growing(100, 10, most=110)(None, files, attempt) for attempt in (1, 2)] == [110, 220]


def test_the_profiles_agree():
    default, slurm, generic = (
        yaml.safe_load((PROFILES / name / "config.yaml").read_text())
        for name in ("default", "slurm", "cluster-generic")
    )
    assert slurm | {"executor": "cluster-generic"} == generic
    assert default.items() <= slurm.items()
