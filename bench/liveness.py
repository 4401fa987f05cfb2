#!/usr/bin/env python3
"""Runs `live --all` on the models with justice properties, and hands each lasso to an independent judge."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import cases
import checkers
import results
from measure import measure


def is_valid(witness: Path, model: Path, data: Path) -> bool:
    judge = [sys.executable, "-B", str(data / "tools/lasso.py"), str(model), str(witness)]
    return subprocess.run(judge, capture_output=True, check=False).returncode == 0


def row(binary: Path, known: dict[str, str], args: argparse.Namespace) -> list[str]:
    model = args.data / "models" / known["model"]
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--all", "-q", "--json", "-", "--timeout", str(args.limit), "--traces", folder]
        run = measure([str(binary), "live", str(model), "--allow-dead-ends", *flags], args.limit + 10)
        judged = [is_valid(witness, model, args.data) for witness in Path(folder).glob("*.wit")]
    found = json.JSONDecoder().raw_decode(run.output)[0]["properties"]
    words = {"proved": "-", "unknown": "?"}
    lengths = ",".join(words.get(p["status"]) or f"{p['frame'] + 1}{'' if p['shortest'] else '?'}" for p in found)
    return [model.stem, lengths, known["shortest_lassos"], f"{sum(judged)} of {len(judged)}", f"{run.wall:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=cases.ROOT.parent / "shared", help="the folder of benchmark data")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--limit", type=float, default=30, help="seconds for each model")
    parser.add_argument("--only", default="", help="a regular expression for the models' names")
    args = parser.parse_args()
    binary = args.binary or checkers.build()
    chosen = [known for known in cases.rows(args.data / "models/liveness.tsv") if re.search(args.only, known["model"])]
    heading = ["model", "frames of each lasso (`-`: proved)", "recorded", "valid lassos", "s"]
    print(results.markdown([heading, *(row(binary, known, args) for known in chosen)]))


if __name__ == "__main__":
    main()
