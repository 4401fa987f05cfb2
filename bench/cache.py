#!/usr/bin/env python3
"""Time the next revision of a model, with the cache of the one before and without.

The models are those whose proof, or bounded check, takes from a second up to the limit. `tools/revise.py` in the
folder of data makes the revisions.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import cases
import checkers
import results
from cases import Case
from measure import measure

SETS = ["competition", "hwmcc24", "words", "arrays"]
EDITS = ["same", "beside", "inside", "flip"]
FILLING = "filling"
LEAST_SECONDS = 1.0


@dataclass(frozen=True)
class Run:
    seconds: float
    result: str
    frames: list[int | None]
    strategy: str

    @property
    def has_ended(self) -> bool:
        return self.result != "unknown"

    def contradicts(self, other: "Run", *, has_bound: bool) -> bool:
        """With no bound, a failure need not be the first."""
        differs = self.result != other.result or (has_bound and self.frames != other.frames)
        return self.has_ended and other.has_ended and differs


@dataclass(frozen=True)
class Bench:
    binary: Path
    data: Path
    limit: float
    flags: list[str]

    def run(self, case: Case, model: Path, cache: Path | None = None) -> Run:
        question = ["prove"] if case.bound is None else ["check", "-k", str(case.bound)]
        call = [str(self.binary), *question, str(model), "--timeout", str(self.limit), *self.flags]
        with tempfile.TemporaryDirectory() as scratch:
            report = Path(scratch, "report.json")
            options = ["-q", "--json", str(report), *(["--cache", str(cache)] if cache else [])]
            run = measure([*call, *options], 2 * self.limit)
            if not report.exists():
                print(f"{model.name} counts as the limit: {run.output}", file=sys.stderr)
                return Run(self.limit, "unknown", [], "-")
            fields = json.loads(report.read_text())
        settled = [found for found in fields["properties"] if found["strategy"]]
        frames = [found["frame"] for found in fields["properties"]]
        return Run(run.wall, fields["result"], frames, settled[0]["strategy"] if settled else "-")

    def revision(self, case: Case, edit: str, folder: Path) -> Path | None:
        """There is none if the cone has no place for the edit."""
        revised = folder / f"{edit}.btor2"
        with revised.open("wb") as out:
            call = [sys.executable, "-B", str(self.data / "tools/revise.py"), str(case.path), edit]
            return None if subprocess.run(call, stdout=out, stderr=subprocess.DEVNULL).returncode else revised

    def pairs(self, case: Case, first: Run, edits: list[str]) -> dict[str, tuple[Run, Run]]:
        """By edit: the run with the cache, and that without. Edits outside the cone leave the time as it was."""
        with tempfile.TemporaryDirectory() as scratch:
            filled = Path(scratch, "filled")
            pairs = {FILLING: (self.run(case, case.path, filled), first)}
            for edit in edits:
                if model := self.revision(case, edit, Path(scratch)):
                    cached = self.run(case, model, shutil.copytree(filled, Path(scratch, edit)))
                    pairs[edit] = (cached, first if edit in ("same", "beside") else self.run(case, model))
            return pairs


def ratio(pair: tuple[Run, Run]) -> float:
    return (pair[0].seconds + results.PAD) / (pair[1].seconds + results.PAD)


def kind_of(case: Case, first: Run) -> str:
    return "bounded checks" if case.bound is not None else "proofs" if first.result == "proved" else "deep failures"


def summary(rows: list[tuple[str, dict[str, tuple[Run, Run]]]], columns: list[str]) -> str:
    table = [["with the cache ÷ without", "models", *columns]]
    for kind in [*sorted({kind for kind, _ in rows}), "all"]:
        chosen = [pairs for own, pairs in rows if kind in (own, "all")]
        means = [results.mean(ratio(pairs[column]) for pairs in chosen if column in pairs) for column in columns]
        table.append([kind, str(len(chosen)), *means])
    return results.markdown(table)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--data", type=Path, default=cases.ROOT.parent / "shared")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run")
    parser.add_argument("--only", default="", metavar="REGEX", help="only the models whose SET/NAME matches")
    parser.add_argument("--failures", action="store_true", help="take the models that fail with no bound instead")
    parser.add_argument("--edits", nargs="*", choices=EDITS, default=EDITS)
    parser.add_argument("--tune", action="append", default=[], metavar="NAME=VALUE")
    args = parser.parse_args()
    bench = Bench(args.binary or checkers.build(), args.data, args.limit, [f"--tune={it}" for it in args.tune])
    rows, wrong = [], []
    for case in (case for group in SETS for case in cases.load(group, args.data, cases.ROOT / "bench/out/inputs")):
        is_chosen = (case.answer == "unsafe") == args.failures and re.search(args.only, f"{case.group}/{case.name}")
        if case.path.suffix == ".aig" or not is_chosen:
            continue
        first = bench.run(case, case.path)
        if first.seconds < LEAST_SECONDS or not first.has_ended:
            print(f"{case.group}/{case.name}, {first.result} in {first.seconds:.2f}: left out", flush=True)
            continue
        pairs = bench.pairs(case, first, args.edits)
        rows.append((kind_of(case, first), pairs))
        has_bound = case.bound is not None
        wrong += [f"{case.name} {edit}" for edit, (a, b) in pairs.items() if a.contradicts(b, has_bound=has_bound)]
        times = (
            f"{edit} {a.seconds:.2f}/{b.seconds:.2f} ({a.strategy}/{b.strategy})" for edit, (a, b) in pairs.items()
        )
        print(f"{case.group}/{case.name}, {first.result}: {', '.join(times)}", flush=True)
    print(f"\n{summary(rows, [FILLING, *args.edits])}\n\nverdicts that differ: {', '.join(wrong) or 'none'}")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
