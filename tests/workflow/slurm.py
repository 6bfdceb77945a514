"""A one-node SLURM in namespaces of its own: it sees only loopback, and dies with its parent."""

import os
import subprocess
import time
from contextlib import contextmanager

_CONFIG = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=16 RealMemory=64000
PartitionName=main Nodes=localhost Default=YES
"""
# The resolver won't answer on a host whose only address is 127.0.0.1.
_START = """
mount --bind "$PWD" /etc/slurm  # job steps lose SLURM_CONF
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo
munged --foreground --force --key-file "$PWD/munge.key" --socket "$PWD/munge.socket" \
    --pid-file "$PWD/munge.pid" --seed-file "$PWD/munge.seed" &
until test -S munge.socket; do sleep 0.1; done
slurmctld -D &
slurmd -D -N localhost &
wait
"""


@contextmanager
def running_slurm(folder):
    """Yields the words that put a command on the cluster's head node."""
    (folder / "slurm.conf").write_text(_CONFIG.format(folder=folder))
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)
    environment = ["env", f"SLURM_CONF={folder / 'slurm.conf'}"]
    private = ["unshare", "--net", "--uts", "--pid", "--mount-proc", "--kill-child"]
    with (folder / "daemons.log").open("w") as log:
        command = ["setpriv", "--pdeathsig=KILL", *private, *environment, "sh", "-ec", _START]
        daemons = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
    try:
        head_node = ("nsenter", f"--target={daemons.pid}", "--net", "--uts", *environment)
        deadline = time.monotonic() + 60
        while not ((folder / "slurmd.pid").exists() and _is_idle(head_node)):
            is_starting = daemons.poll() is None and time.monotonic() < deadline
            assert is_starting, (folder / "daemons.log").read_text()
            time.sleep(0.2)
        yield head_node
    finally:
        daemons.kill()
        daemons.wait()


def _is_idle(head_node):
    command = [*head_node, "sinfo", "--noheader", "--format=%t"]
    return subprocess.run(command, capture_output=True, text=True).stdout.strip() == "idle"
