"""Runs one command under limits on time and memory, and measures it."""

import contextlib
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass

MEMORY = 4 << 30  # bytes of data for each process


@dataclass(frozen=True)
class Measurement:
    output: str
    wall: float
    cpu: float
    mib: float  # never below this script's own size, which Linux charges to a child until it starts
    stopped: bool


def kill_group(leader: int) -> None:
    """A peer may have started solvers of its own, which would slow the next run."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


def cap_memory() -> None:
    """Caps this process. Every child inherits that from its start, and so do the solvers that a peer starts."""
    _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
    cap = MEMORY if ceiling == resource.RLIM_INFINITY else min(MEMORY, ceiling)
    resource.setrlimit(resource.RLIMIT_DATA, (cap, ceiling))


def measure(command: list[str], limit: float) -> Measurement:
    cap_memory()
    with tempfile.TemporaryFile() as out:
        start = time.perf_counter()
        child = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.STDOUT, process_group=0
        )
        timer = threading.Timer(limit, kill_group, [child.pid])
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
            wall = time.perf_counter() - start
        finally:
            timer.cancel()
            kill_group(child.pid)
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        output = out.read().decode(errors="replace")
    return Measurement(output, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, wall >= limit)
