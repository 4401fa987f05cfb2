"""Runs one command under a time limit and measures it."""

import os
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    output: str
    wall: float
    cpu: float
    mib: float  # never below this script's own size, which Linux charges to a child until it starts
    stopped: bool


def measure(command: list[str], limit: float) -> Measurement:
    with tempfile.TemporaryFile() as out:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.STDOUT)
        timer = threading.Timer(limit, child.kill)
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        timer.cancel()
        out.seek(0)
        output = out.read().decode(errors="replace")
    return Measurement(output, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, wall >= limit)
