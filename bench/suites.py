#!/usr/bin/env python3
"""Time `prove` beside `smtbmc yices`, on the models that SymbiYosys prepares for tasks in its mode `prove`."""

import argparse
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import cases
import checkers
import results
from measure import measure

PEER = "smtbmc"
DEFAULT_DEPTH = "20"


@dataclass(frozen=True)
class Suite:
    name: str
    folder: Path  # SymbiYosys's models are in there
    depth: str


@dataclass(frozen=True)
class Outcome:
    answer: str | None  # "safe", "unsafe", or none within the limit
    seconds: float


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="+", metavar="FILE.sby[:TASK]")
    parser.add_argument("--checkers", default=f"portfolio,{PEER}", help="ours as for run.py, and smtbmc")
    parser.add_argument("--tune", action="append", default=[], metavar="NAME=VALUE", help="set a tuned constant")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run")
    return parser.parse_args()


def prepare(given: str) -> Suite:
    """Has SymbiYosys write the task's models, once. That is not timed."""
    name, _, task = given.partition(":")
    file = Path(name).resolve()
    dump = ["sby", "--dumpcfg", file.name, *filter(None, [task])]
    config = subprocess.run(dump, cwd=file.parent, check=True, stdout=subprocess.PIPE, text=True).stdout
    depth = re.findall(r"^\s*depth\s+(\d+)", config, re.MULTILINE) or [DEFAULT_DEPTH]
    label = f"{file.stem}-{task}".removesuffix("-")
    folder = cases.ROOT / "bench/out/suites" / label
    if not (folder / "model/design_btor.btor").exists():
        config = re.sub(r"\[engines\][^[]*", "[engines]\nnone\n", config)
        config = config.replace("[options]", "[options]\nmake_model smt2,btor", 1)
        subprocess.run(["sby", "-f", "-d", folder], cwd=file.parent, input=config, text=True, capture_output=True)
    if not (folder / "model/design_btor.btor").exists():
        raise SystemExit(f"{given}: SymbiYosys wrote no model; see {folder}")
    return Suite(label, folder / "model", depth[-1])


def run_peer(suite: Suite, limit: float) -> Outcome:
    """The base case and the step run side by side, with the flags that SymbiYosys gives them."""
    common = ["yosys-smtbmc", "-s", "yices", "--presat", "--unroll", "--noprogress", "-t", suite.depth]
    model = str(suite.folder / "design_smt2.smt2")
    base = shlex.join([*common, model])
    step = shlex.join([*common, "-i", model])
    script = f"{step} >/dev/null & {base} || {{ echo unsafe; exit; }}; wait $! && echo safe"
    run = measure(["sh", "-c", script], limit)
    last_line = run.output.strip().rpartition("\n")[2]
    has_failed = last_line == "unsafe" and "BMC failed" in run.output
    return Outcome(last_line if last_line == "safe" or has_failed else None, run.wall)


def run_ours(name: str, suite: Suite, places: checkers.Places, limit: float) -> Outcome:
    case = cases.Case("suites", suite.name, suite.folder / "design_btor.btor", None, "safe")
    call = checkers.our_call(name, case, places)
    run = measure(call.command, limit)
    return Outcome(call.read(run.output), run.wall)


def main() -> int:
    args = arguments()
    names = args.checkers.split(",")
    places = checkers.Places(cases.ROOT, cases.ROOT, args.binary or checkers.build(), args.tune)
    suites = [prepare(given) for given in args.tasks]
    rows = [["task", *names]]
    charged: dict[str, list[float]] = {name: [] for name in names}
    disagreements = 0
    for suite in suites:
        outcomes = {
            name: run_peer(suite, args.limit) if name == PEER else run_ours(name, suite, places, args.limit)
            for name in names
        }
        for name, outcome in outcomes.items():
            charged[name].append(outcome.seconds + results.PAD)
        disagreements += len({outcome.answer for outcome in outcomes.values()} - {None}) > 1
        rows.append([suite.name, *(f"{one.seconds:.2f} {one.answer or 'open'}" for one in outcomes.values())])
        print(*rows[-1], sep="\t", file=sys.stderr)
    ratios = {
        name: [own / other for own, other in zip(charged[names[0]], charged[name], strict=True)] for name in names
    }
    rows.append([f"{names[0]} ÷ this", *(results.mean(ratios[name]) for name in names)])
    rows.append(["its worst ratio", *(f"{max(ratios[name]):.2f}" for name in names)])
    print(results.markdown(rows))
    print(f"\n{disagreements} disagreements")
    return int(disagreements > 0)


if __name__ == "__main__":
    sys.exit(main())
