#!/usr/bin/env python3
"""Concurrent assertions: what a longer wait costs, and real modules with and without the search for vacuity."""

import argparse
import csv
import json
import shlex
from collections import Counter
from contextlib import chdir
from pathlib import Path
from typing import Any

import cases
import checkers
import results
from measure import measure

REPEATS = 7
LONG_RUN = 15
"""A run of so many seconds is not repeated."""
WITHOUT_VACUITY = ["--tune", "vacuity_share=0"]

TIMER = """module timer #(parameter TICKS = 1) (input clk, input start);
  logic [15:0] left = 0;
  always @(posedge clk) left <= left != 0 ? left - 1 : start ? TICKS : 0;
  assert property (@(posedge clk) start && left == 0 |-> {});
endmodule
"""
WAITS = [
    "##[1:TICKS] left == 1",
    "##1 (left != 0) [*TICKS]",
    "##TICKS left == 1",
    "##[1:TICKS] left == 1 ##1 left == 0",
]


def in_turn(commands: list[list[str]], limit: float) -> list[tuple[float, str]]:
    """For each command, the least time of a few runs and what it has printed. They take turns, to share any noise."""
    rounds = [[measure(command, 2 * limit) for command in commands]]
    while len(rounds) < REPEATS and max(run.wall for run in rounds[-1]) < LONG_RUN:
        rounds.append([measure(command, 2 * limit) for command in commands])
    return [(min(run.wall for run in runs), runs[-1].output) for runs in zip(*rounds, strict=True)]


def ask(binary: Path, calls: list[list[str]], limit: float) -> list[tuple[float, Any]]:
    commands = [[str(binary), *call, "--timeout", str(limit), "-q", "--json", "-"] for call in calls]
    return [(seconds, json.JSONDecoder().raw_decode(output)[0]) for seconds, output in in_turn(commands, limit)]


def waits(binary: Path, ticks: int, limit: float) -> list[list[str]]:
    rows = [["consequent", "question", f"{ticks} ticks, s", f"{10 * ticks} ticks, s", "ratio"]]
    file = cases.ROOT / "bench/out/inputs/timer.sv"
    file.parent.mkdir(parents=True, exist_ok=True)
    for wait in WAITS:
        file.write_text(TIMER.format(wait))
        for question in ("check", "prove"):
            runs = ask(binary, [[question, str(file), "--param", f"TICKS={n}"] for n in (ticks, 10 * ticks)], limit)
            if any(report["result"] == "fail" for _, report in runs):
                raise SystemExit(f"`{wait}` fails, although it holds")
            times = [f"over {limit:.0f}" if report["stopped"] else f"{seconds:.2f}" for seconds, report in runs]
            ratio = "-" if runs[1][1]["stopped"] else f"{runs[1][0] / runs[0][0]:.1f}"
            rows.append([f"`{wait}`", question, *times, ratio])
    return rows


def module(binary: Path, row: dict[str, str], limit: float) -> list[str]:
    design = [*shlex.split(row["arguments"]), "--top", row["top"]]
    [(reading, _)] = in_turn([[str(binary), "info", *design]], limit)
    call = ["prove", "--all", "--reset", row["reset"], *design]
    (seconds, report), (plain_seconds, _) = ask(binary, [call, call + WITHOUT_VACUITY], limit)
    statuses = Counter(found["status"] for found in report["properties"])
    vacuity = Counter(found["vacuous"] for found in report["properties"] if found["status"] == "proved")
    ratio = "-" if report["stopped"] else f"{seconds / plain_seconds:.2f}"
    counts = [statuses["proved"], statuses["fail"], statuses["unknown"], vacuity[True], vacuity[None]]
    return [f"`{row['top']}`", f"{reading:.2f}", f"{seconds:.2f}", *map(str, counts), ratio]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ticks", type=int, default=100, help="the length of the shorter waits")
    parser.add_argument("--ibex", type=Path, help="a checkout of lowRISC's Ibex, at the commit that the data names")
    parser.add_argument("--data", type=Path, default=cases.ROOT.parent / "shared", help="the folder of benchmark data")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run")
    args = parser.parse_args()
    binary = (args.binary or checkers.build()).resolve()
    print(results.markdown(waits(binary, args.ticks, args.limit)), flush=True)
    if args.ibex:
        table = csv.DictReader((args.data / "projects/modules.tsv").read_text().splitlines(), delimiter="\t")
        heading = ["module", "read, s", "all, s", "proved", "fail", "open", "vacuous", "perhaps", "÷ without vacuity"]
        with chdir(args.ibex):
            print(results.markdown([heading, *(module(binary, row, args.limit) for row in table)]))


if __name__ == "__main__":
    main()
