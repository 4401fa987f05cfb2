#!/usr/bin/env python3
"""Time the proofs of a checkout of wb2axip over its last commits, with one cache and without.

At each commit it runs the first proof of each task file, as a CI job would. The cache starts with what the commit
before the first has left. Without the cache a proof is timed again only once one of its files has changed.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import checkers
import results
from measure import measure

TASKS = "bench/formal"
VERDICTS = ("PASS", "FAIL")


@dataclass(frozen=True)
class Outcome:
    status: str
    seconds: float
    is_cached: bool


@dataclass(frozen=True)
class Pair:
    cached: Outcome
    plain: Outcome
    has_changed_file: bool


def git(folder: Path, *words: str) -> list[str]:
    return subprocess.run(["git", *words], cwd=folder, check=True, capture_output=True, text=True).stdout.split()


def proofs(clone: Path) -> Iterator[tuple[Path, str, set[str]]]:
    """Each with the names of the files that it reads."""
    for file in sorted((clone / TASKS).glob("*.sby")):
        text = file.read_text()
        if task := re.search(r"^prf\w*(?![\w:])", text, re.MULTILINE):
            yield file, task[0], {file.name, *re.findall(r"\w+\.v\b", text)}


def run(binary: Path, file: Path, task: str, limit: float, cache: Path | None) -> Outcome:
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        flags = ["--timeout", str(limit), "--json", str(report), "--traces", scratch]
        flags += ["--cache", str(cache)] if cache else []
        seconds = measure([str(binary), "run", str(file), task, *flags], 2 * limit).wall
        if not report.exists():
            return Outcome("ERROR", seconds, is_cached=False)
        (ended,) = json.loads(report.read_text())["tasks"]
    properties = ended["report"]["properties"] if ended["report"] else []
    return Outcome(
        ended["status"], seconds, all(found["cached"] or found["status"] == "unknown" for found in properties)
    )


def walk(binary: Path, clone: Path, commits: list[str], limit: float) -> Iterator[Pair]:
    """Leaves out the proofs that have no verdict without the cache."""
    plain: dict[Path, Outcome] = {}
    for commit in commits:
        changed = {Path(name).name for name in git(clone, "diff", "--name-only", commit)}
        git(clone, "checkout", commit)
        for file, task, read in proofs(clone):
            has_changed_file = file not in plain or bool(changed & read)
            if has_changed_file:
                plain[file] = run(binary, file, task, limit, None)
            if plain[file].status not in VERDICTS:
                continue
            pair = Pair(run(binary, file, task, limit, clone.parent / "cache"), plain[file], has_changed_file)
            if commit == commits[0]:
                continue
            if not pair.cached.is_cached:
                times = ", without ".join(f"{it.status} {it.seconds:.2f}" for it in (pair.cached, pair.plain))
                print(f"{commit[:7]} {file.stem}:{task}: {times}", flush=True)
            yield pair


def row(name: str, pairs: list[Pair]) -> list[str]:
    cached, plain = sum(pair.cached.seconds for pair in pairs), sum(pair.plain.seconds for pair in pairs)
    return [name, str(len(pairs)), f"{cached:.0f}", f"{plain:.0f}", f"{cached / plain:.2f}" if pairs else "-"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--commits", type=int, default=30, help="so many of those that change a design")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run")
    args = parser.parse_args()
    binary = (args.binary or checkers.build()).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch, "clone")
        git(args.checkout, "clone", ".", str(clone))
        commits = git(clone, "rev-list", "--first-parent", f"-{args.commits + 1}", "HEAD", "--", "rtl")[::-1]
        pairs = list(walk(binary, clone, commits, args.limit))
    table = [["proofs", "runs", "with the cache, s", "without, s", "ratio"], row("all, at each commit", pairs)]
    table.append(row("those with a changed file", [pair for pair in pairs if pair.has_changed_file]))
    table.append(row("those with a changed cone", [pair for pair in pairs if not pair.cached.is_cached]))
    differing = sum(pair.cached.status not in (pair.plain.status, "UNKNOWN") for pair in pairs)
    stopped = sum(pair.cached.status == "UNKNOWN" for pair in pairs)
    print(f"\n{results.markdown(table)}\n\nverdicts that differ: {differing}\nstopped only with the cache: {stopped}")
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
