#!/usr/bin/env python3
"""Time `run` beside SymbiYosys, on tasks as they are and one at a time. Both times include reading."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

import checkers
import results
from measure import measure

VERDICTS = ("PASS", "FAIL")
OPEN = "open"
SLOWER = 1.2


@dataclass(frozen=True)
class Task:
    file: Path
    names: list[str]
    """One name, or none for a file with no tasks."""

    @property
    def label(self) -> str:
        return ":".join([self.file.stem, *self.names])


@dataclass(frozen=True)
class Outcome:
    status: str
    seconds: float

    def __str__(self) -> str:
        return f"{self.status} {self.seconds:.2f}"


def tasks_of(given: str) -> list[Task]:
    name, _, task = given.partition(":")
    file = Path(name).resolve()
    if task:
        return [Task(file, [task])]
    listed = subprocess.run(["sby", "--dumptasks", file.name], cwd=file.parent, stdout=subprocess.PIPE, text=True)
    return [Task(file, [name]) for name in listed.stdout.split()] or [Task(file, [])]


def run_peer(task: Task, scratch: Path, limit: float) -> Outcome:
    # Its engines have process groups of their own, and end only if it is asked to end.
    call = ["timeout", "--foreground", str(limit), "sby", "-f", "-d", str(scratch / "sby"), task.file.name, *task.names]
    run = measure(call, 2 * limit)
    statuses = re.findall(r"DONE \((\w+), rc=", run.output) or ["ERROR"]
    return Outcome(OPEN if run.wall >= limit else statuses[-1], run.wall)


def run_ours(binary: Path, task: Task, scratch: Path, limit: float) -> Outcome:
    report = scratch / "report.json"
    outputs = ["--json", str(report), "--traces", str(scratch / "traces")]
    run = measure([str(binary), "run", task.file.name, *task.names, "--timeout", str(limit), *outputs], 2 * limit)
    if not report.exists():
        return Outcome("ERROR", run.wall)
    fields = json.loads(report.read_text())
    return Outcome(OPEN if fields["stopped"] else fields["tasks"][0]["status"], run.wall)


def summarise(rows: list[tuple[Task, Outcome, Outcome]]) -> int:
    """Prints the figures, and gives the number of tasks that SymbiYosys settles and we end otherwise."""
    settled = [(task, own, peer) for task, own, peer in rows if peer.status in VERDICTS]
    ratios = {task.label: own.seconds / peer.seconds for task, own, peer in settled}
    differing = [task.label for task, own, peer in settled if own.status != peer.status]
    slower = [f"{label} ({ratio:.1f})" for label, ratio in ratios.items() if ratio > SLOWER]
    print(f"\nof {len(rows)} tasks, sby settles {len(settled)} and run {sum(r[1].status in VERDICTS for r in rows)}")
    print(f"run ÷ sby, on those of sby: {results.mean(ratios.values())}")
    print(f"over {SLOWER} times: {', '.join(slower) or 'none'}")
    print(f"ended otherwise: {', '.join(differing) or 'none'}")
    return len(differing)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="+", metavar="FILE.sby[:TASK]")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run")
    args = parser.parse_args()
    binary = (args.binary or checkers.build()).resolve()
    heading = ["task", "`run`, s", "`sby`, s"]
    print(results.markdown([heading]))
    rows = []
    for task in [task for given in args.tasks for task in tasks_of(given)]:
        with tempfile.TemporaryDirectory() as scratch, chdir(task.file.parent):
            own = run_ours(binary, task, Path(scratch), args.limit)
            peer = run_peer(task, Path(scratch), args.limit)
        rows.append((task, own, peer))
        print(results.markdown([heading, [task.label, str(own), str(peer)]]).splitlines()[-1], flush=True)
    return int(summarise(rows) > 0)


if __name__ == "__main__":
    sys.exit(main())
