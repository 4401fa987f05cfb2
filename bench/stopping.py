#!/usr/bin/env python3
"""How soon the work ends after a limit or a signal, and how soon an engine stops that has lost, on large models."""

import argparse
import re
import signal
import subprocess
import time
from pathlib import Path

import checkers
import results
from cases import ROOT


def stop(command: list[str], seconds: float, by_signal: bool) -> tuple[float, float] | None:
    """The milliseconds until the process ended, and those of its slowest worker. None if it needed no stopping."""
    limit = [] if by_signal else ["--timeout", str(seconds)]
    due = time.perf_counter() + seconds
    with subprocess.Popen([*command, *limit], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as child:
        try:
            log = child.communicate(timeout=seconds if by_signal else None)[1]
        except subprocess.TimeoutExpired:
            child.send_signal(signal.SIGTERM)
            log = child.communicate()[1]
    slowest = re.search(r"slowest stop of a worker: (\d+) ms", log)
    return (1000 * (time.perf_counter() - due), float(slowest[1])) if slowest and child.returncode == 3 else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared", help="the folder of benchmark data")
    parser.add_argument("--models", type=int, default=6, help="how many of the largest competition models")
    args = parser.parse_args()
    binary = args.binary or checkers.build()
    by_size = sorted((args.data / "models/competition").iterdir(), key=lambda path: -path.stat().st_size)
    rows = [["model", "ms from the limit to the exit", "from the signal", "ms of the slowest worker"]]
    for model in by_size[: args.models]:
        command = [str(binary), "check", str(model), "-k", "1000000", "-v"]
        timed = [found for seconds in (0.2, 1, 5) if (found := stop(command, seconds, by_signal=False))]
        signalled = [found for seconds in (0.5, 2.5) if (found := stop(command, seconds, by_signal=True))]
        worst = [[end for end, _ in timed], [end for end, _ in signalled], [slow for _, slow in timed + signalled]]
        rows.append([model.name, *(f"{max(times):.0f}" if times else "-" for times in worst)])
    print(results.markdown(rows))


if __name__ == "__main__":
    main()
