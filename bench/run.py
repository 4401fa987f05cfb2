#!/usr/bin/env python3
"""Run sets of models on our engines and on the peers, check every answer, and print times, memory and ratios."""

import argparse
import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import cases
import checkers
import peers
import results
from measure import measure

MEMORY_MIB = 2048


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", choices=cases.SETS)
    everyone = ",".join(["portfolio", "mcsat", "bitblast", *checkers.PEERS])
    known = ", ".join([*checkers.OURS, "without-each", *checkers.PEERS])
    parser.add_argument("--checkers", default=everyone, help=f"any of {known}; add @COMMIT to ours for an older one")
    parser.add_argument("--tune", action="append", default=[], metavar="NAME=VALUE", help="set a tuned constant")
    parser.add_argument("--data", type=Path, default=cases.ROOT.parent / "shared", help="the folder of benchmark data")
    parser.add_argument("--out", type=Path, default=cases.ROOT / "bench/out/results.jsonl")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--limit", type=float, default=30, help="seconds for each run")
    parser.add_argument("--jobs", type=int, default=1, help="how many runs of one core each go on at once")
    parser.add_argument("--only", default="", help="a regular expression for the cases' names")
    parser.add_argument("--every", type=int, default=1, help="take every Nth case")
    parser.add_argument("--resume", action="store_true", help="keep the results in --out and run only what it lacks")
    parser.add_argument("--details", action="store_true", help="print each case's times too")
    return parser.parse_args()


def solver_of(report: dict[str, Any]) -> str | None:
    """`mcsat` if the search on words has settled any property, else `bits`. An older commit does not say."""
    solvers = {property.get("solver") for property in report["properties"]}
    return next((solver for solver in results.SOLVERS if solver in solvers), None)


def run_one(name: str, case: cases.Case, places: checkers.Places, args: argparse.Namespace) -> None:
    call = checkers.call(name, case, places)
    if call is None:
        return
    run = measure(call.command, args.limit)
    answer = call.read(run.output)
    if answer is not None and case.answer not in (answer, cases.UNKNOWN):
        status = "WRONG"
    elif run.stopped or run.mib > MEMORY_MIB:
        status = "unfinished"
    else:
        status = "error" if answer is None else "ok"
    report = json.JSONDecoder().raw_decode(run.output)[0] if call.read is checkers.read_report and answer else {}
    kept = {"answer": answer} | ({"solver": solver_of(report), "stats": report["stats"]} if report else {})
    result = results.Result(case.group, case.name, name, status, run.wall, run.cpu, run.mib, args.limit, kept)
    results.append(args.out, result)
    if status != "ok":
        print(f"{name} on {case.name}: {status}", file=sys.stderr)


def main() -> int:
    args = arguments()
    names = args.checkers.replace("without-each", ",".join(["one-job", *checkers.WITHOUT])).split(",")
    if unknown := {name for name in names if not checkers.is_ours(name)} - {*checkers.PEERS}:
        raise SystemExit(f"unknown checkers: {', '.join(sorted(unknown))}")
    if not args.data.is_dir():
        raise SystemExit(f"{args.data}: no such folder; name the benchmark data with --data")
    names = peers.available(names)
    binary = args.binary or checkers.build()
    places = checkers.Places(args.data, cases.ROOT / "bench/out/inputs", binary, args.tune)
    args.out.parent.mkdir(parents=True, exist_ok=True)
    if not args.resume:
        args.out.write_text("")
    have = results.load(args.out, args.sets)
    chosen = [c for s in args.sets for c in cases.load(s, args.data, places.scratch) if re.search(args.only, c.name)]
    todo = [(n, c) for c in chosen[:: args.every] for n in names if f"{c.group}/{c.name}" not in have.get(n, {})]
    for _, case in todo:
        case.prepare()
    on_one_core = []
    for name, case in todo:
        if checkers.uses_one_core(name):
            on_one_core.append((name, case))
        else:
            run_one(name, case, places, args)
    with ThreadPoolExecutor(args.jobs) as pool:
        list(pool.map(lambda job: run_one(job[0], job[1], places, args), on_one_core))
    table = results.load(args.out, args.sets)
    if args.details:
        print(results.details(table, names), end="\n\n")
    for group in args.sets:
        own = results.load(args.out, [group])
        tables = [results.summary(own, names) if len(args.sets) > 1 else "", results.width_cost(own, names)]
        tables.append(results.proofs(own, names))
        print(*filter(None, [group, *tables]), sep="\n\n", end="\n\n")
    print(results.summary(table, names), results.losses(table, names), results.counters(table, names), sep="\n\n")
    print(results.parts(table, names))
    return int(
        any(r.status == "WRONG" for name in filter(checkers.is_ours, names) for r in table.get(name, {}).values())
    )


if __name__ == "__main__":
    sys.exit(main())
