#!/usr/bin/env python3
"""What thousands of properties cost under `--all`, as a ratio to the hardest one alone."""

import argparse
import json
import random
import tempfile
from pathlib import Path

import cases
import checkers
import results
from measure import Measurement, measure

# So many of the properties that pass, or fail last, are timed alone.
CANDIDATES = 20
LIMIT = 60


def with_properties(model: Path, count: int) -> str:
    """The model with more properties, each that two of its signals are never 1 together."""
    text = model.read_text(encoding="utf-8")
    lines = [words for line in text.splitlines() if (words := line.partition(";")[0].split())]
    bit = next(words[0] for words in lines if words[1:4] == ["sort", "bitvec", "1"])
    signals = [words[0] for words in lines if words[1] in ("state", "eq", "and") and words[2] == bit]
    first = max(int(words[0]) for words in lines) + 1
    chooser = random.Random(0)
    for node in range(first, first + 2 * count, 2):
        text += f"\n{node} and {bit} {chooser.choice(signals)} {chooser.choice(signals)}\n{node + 1} bad {node}"
    return text + "\n"


def check(binary: Path, model: Path, bound: int | None, *flags: str) -> Measurement:
    return measure([str(binary), "check", str(model), "-k", str(bound), "-q", "--json", "-", *flags], LIMIT)


def row(binary: Path, case: cases.Case, model: Path) -> list[str]:
    together = check(binary, model, case.bound, "--all")
    if together.stopped:
        return [case.name, "", f"over {LIMIT}", "", "", ""]
    found = json.JSONDecoder().raw_decode(together.output)[0]["properties"]
    failing = sorted((p for p in found if p["status"] == "fail"), key=lambda p: -p["frame"])
    candidates = [p for p in found if p["status"] == "pass"][:CANDIDATES] + failing[:CANDIDATES]
    hardest = max(check(binary, model, case.bound, "--property", str(p["index"])).wall for p in candidates)
    times = [f"{seconds:.2f}" for seconds in (together.wall, hardest, together.wall / hardest)]
    return [case.name, str(len(failing)), times[0], f"{together.mib:.0f}", *times[1:]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", help="names in the set `words`")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--data", type=Path, default=cases.ROOT.parent / "shared", help="the folder of benchmark data")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    args = parser.parse_args()
    binary = args.binary or checkers.build()
    known = {case.name: case for case in cases.real_models("words", args.data)}
    rows = [["model", "failing", "all, s", "MiB", "the hardest alone, s", "ratio"]]
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "many.btor2")
        for name in args.models:
            model.write_text(with_properties(known[name].path, args.count), encoding="utf-8")
            rows.append(row(binary, known[name], model))
    print(results.markdown(rows))


if __name__ == "__main__":
    main()
