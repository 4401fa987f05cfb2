#!/usr/bin/env python3
"""Time the proofs of a checkout of wb2axip over its last commits, with one cache and without.

At each commit it runs the first proof of each task file that reads a file which the commit has changed. The cache starts
with what the commit before the first has left.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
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


def git(folder: Path, *words: str) -> list[str]:
    return subprocess.run(["git", *words], cwd=folder, check=True, capture_output=True, text=True).stdout.split()


def proofs(clone: Path, changed: set[str]) -> list[tuple[Path, str]]:
    """By the names of the files that have changed."""
    found = []
    for file in sorted((clone / TASKS).glob("*.sby")):
        text = file.read_text()
        task = re.search(r"^prf\w*(?![\w:])", text, re.MULTILINE)
        if task and changed & {file.name, *re.findall(r"\w+\.v\b", text)}:
            found.append((file, task[0]))
    return found


def run(binary: Path, file: Path, task: str, limit: float, cache: Path | None) -> Outcome:
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        flags = ["--timeout", str(limit), "--json", str(report), "--traces", scratch]
        flags += ["--cache", str(cache)] if cache else []
        seconds = measure([str(binary), "run", str(file), task, *flags], 2 * limit).wall
        (ended,) = json.loads(report.read_text())["tasks"] if report.exists() else [{"status": "ERROR"}]
    properties = (ended.get("report") or {}).get("properties", [])
    return Outcome(ended["status"], seconds, all(found["cached"] for found in properties))


def row(name: str, pairs: list[tuple[Outcome, Outcome]]) -> list[str]:
    cached, plain = (sum(pair[side].seconds for pair in pairs) for side in (0, 1))
    return [name, str(len(pairs)), f"{cached:.1f}", f"{plain:.1f}", f"{cached / plain:.2f}" if pairs else "-"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--commits", type=int, default=30, help="so many of those that change a design")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run")
    args = parser.parse_args()
    binary = (args.binary or checkers.build()).resolve()
    pairs = []
    with tempfile.TemporaryDirectory() as scratch:
        clone, cache = Path(scratch, "clone"), Path(scratch, "cache")
        git(args.checkout, "clone", ".", str(clone))
        first, *later = git(clone, "rev-list", "--first-parent", f"-{args.commits + 1}", "HEAD", "--", "rtl")[::-1]
        git(clone, "checkout", first)
        for file, task in proofs(clone, {Path(name).name for name in git(clone, "diff", "--name-only", later[-1])}):
            run(binary, file, task, args.limit, cache)
        for commit in later:
            changed = {Path(name).name for name in git(clone, "diff", "--name-only", commit)}
            git(clone, "checkout", commit)
            for file, task in proofs(clone, changed):
                cached, plain = (run(binary, file, task, args.limit, folder) for folder in (cache, None))
                times = f"{cached.status} {cached.seconds:.2f}, without {plain.status} {plain.seconds:.2f}"
                print(f"{commit[:7]} {file.stem}:{task}: {times}{', same cone' * cached.is_cached}", flush=True)
                pairs.append((cached, plain))
    settled = [pair for pair in pairs if pair[1].status in VERDICTS]
    table = [["proofs", "runs", "with the cache, s", "without, s", "ratio"], row("all", settled)]
    table.append(row("with the same cone", [pair for pair in settled if pair[0].is_cached]))
    table.append(row("with a changed one", [pair for pair in settled if not pair[0].is_cached]))
    differing = sum(cached.status != plain.status for cached, plain in settled)
    print(f"\n{results.markdown(table)}\n\n{len(pairs) - len(settled)} runs have no verdict, and {differing} differ")
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
