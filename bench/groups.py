#!/usr/bin/env python3
"""What ten times as many properties cost under `--all`, in four kinds of generated suite."""

import argparse
import json
from pathlib import Path

import cases
import checkers
import results
from measure import measure

# By kind of suite: the statuses that its properties may get.
KINDS = {"holding": {"pass", "proved"}, "failing": {"fail"}, "values": {"fail"}, "chain": {"pass", "proved"}}
LIMIT = 60
REPEATS = 3


def cost(binary: Path, question: str, model: Path, statuses: set[str]) -> tuple[float, float]:
    """The least time and memory of a few runs."""
    command = [str(binary), question, str(model), "--all", "-q", "--json", "-"]
    runs = [measure(command, LIMIT) for _ in range(REPEATS)]
    for run in runs:
        found = [] if run.stopped else json.JSONDecoder().raw_decode(run.output)[0]["properties"]
        if not found or any(property["status"] not in statuses for property in found):
            raise SystemExit(f"{' '.join(command)} did not settle each property rightly in {LIMIT} s")
    return min(run.wall for run in runs), min(run.mib for run in runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000, help="properties in the smaller suites")
    parser.add_argument("--commit", help="an older commit, to run on the smaller suites too")
    parser.add_argument("--data", type=Path, default=cases.ROOT.parent / "shared", help="the folder of benchmark data")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    args = parser.parse_args()
    binary = args.binary or checkers.build()
    older = checkers.build_commit(args.commit) if args.commit else None

    def suite(kind: str, count: int) -> Path:
        target = cases.ROOT / f"bench/out/inputs/{kind}-{count}.btor2"
        return cases.generate(target, args.data / "tools/suite.py", kind, count)

    rows = [["question", "suite", "s", "ten times as many, s", "ratio", "MiB", "the smaller ÷ the commit's"]]
    for question in ("check", "prove"):
        for kind, statuses in KINDS.items():
            small, _ = cost(binary, question, suite(kind, args.count), statuses)
            large, mib = cost(binary, question, suite(kind, 10 * args.count), statuses)
            gain = f"{small / cost(older, question, suite(kind, args.count), statuses)[0]:.2f}" if older else "-"
            rows.append([question, kind, f"{small:.3f}", f"{large:.2f}", f"{large / small:.1f}", f"{mib:.0f}", gain])
    print(results.markdown(rows))


if __name__ == "__main__":
    main()
