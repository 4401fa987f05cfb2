#!/usr/bin/env python3
"""Real multipliers against `*`, and `equiv` on refactorings of real designs. Each also with faults planted in it."""

import argparse
import json
import re
from collections.abc import Iterator
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

import cases
import checkers
import results
from measure import measure
from multipliers import FAULTS, multipliers
from refactorings import REFACTORINGS


@dataclass(frozen=True)
class Runner:
    binary: Path
    limit: float
    only: str
    variants: list[list[str]]
    """The flags of each run that should give a proof."""

    def seconds(self, call: list[str], expected: str) -> str:
        """The time of one run, with reading."""
        run = measure([str(self.binary), *call, "--timeout", str(self.limit), "-q", "--json", "-"], 2 * self.limit)
        if run.wall >= self.limit:
            return f"over {self.limit:.0f}"
        result = json.JSONDecoder().raw_decode(run.output)[0]["result"] if run.output.startswith("{") else run.output
        if result != expected:
            raise SystemExit(f"{' '.join(call)}: {result}, where {expected} is right")
        return f"{run.wall:.1f}"


def multiplier_rows(runner: Runner, data: Path) -> Iterator[list[str]]:
    for multiplier in (found for found in multipliers(data) if re.search(runner.only, found.name)):
        design = multiplier.design
        call = ["prove", "--top", design.top, *design.flags]
        right = [*call, *design.edited([], "right")]
        times = [runner.seconds(right + flags, "proved") for flags in runner.variants]
        times += [runner.seconds([*call, *design.edited([fault], "wrong")], "fail") for fault in multiplier.faults]
        yield [multiplier.name, *times]


def refactoring_rows(runner: Runner) -> Iterator[list[str]]:
    for refactoring in (found for found in REFACTORINGS if re.search(runner.only, found.design.top)):
        design = refactoring.design
        old = design.edited([], "old")
        new = design.edited(refactoring.edits, "new")
        slipped = design.edited([*refactoring.edits, refactoring.slip], "slipped")
        for width in refactoring.widths:
            flags = [flag.format(width=width, quarter=width // 4, log=width.bit_length() - 1) for flag in design.flags]
            call = ["equiv", "--top", design.top, *flags, *old, "--with"]
            times = [runner.seconds(call + new + more, "proved") for more in runner.variants]
            yield [f"`{design.top}`", refactoring.what, str(width), *times, runner.seconds(call + slipped, "fail")]


def show(heading: list[str], rows: Iterator[list[str]]) -> None:
    print(results.markdown([heading]), flush=True)
    for row in rows:
        print(results.markdown([heading, row]).splitlines()[-1], flush=True)
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkouts", type=Path, help="the folder with `ibex`, `picorv32`, `wb2axip` and `zipcpu`")
    parser.add_argument("--only", default="", help="a regular expression for the designs' names")
    parser.add_argument("--data", type=Path, default=cases.ROOT.parent / "shared", help="the folder of benchmark data")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each run")
    parser.add_argument("--bits-only", action="store_true", help="also try each proof with `--bits-only`")
    args = parser.parse_args()
    variants = [[], ["--bits-only"]] if args.bits_only else [[]]
    proofs = ["proof", "`--bits-only`"][: len(variants)]
    runner = Runner((args.binary or checkers.build()).resolve(), args.limit, args.only, variants)
    data = args.data.resolve()
    with chdir(args.checkouts):
        show(["multiplier", *proofs, *FAULTS], multiplier_rows(runner, data))
        show(["design", "refactoring", "bits", *proofs, "slip"], refactoring_rows(runner))


if __name__ == "__main__":
    main()
