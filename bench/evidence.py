#!/usr/bin/env python3
"""Has independent judges check what `prove` hands over: a certificate for each proof, a witness for each failure."""

import argparse
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cases
import checkers
import peers
import results
from measure import measure


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", choices=[name for name in cases.SETS if name != "smtlib"])
    parser.add_argument("--data", type=Path, default=cases.ROOT.parent / "shared", help="the folder of benchmark data")
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    parser.add_argument("--judge-limit", type=float, default=60, help="seconds for each judgement")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--only", default="", help="a regular expression for the cases' names")
    return parser.parse_args()


def judge(script: Path, model: Path, evidence: Path, limit: float) -> str:
    command = [sys.executable, "-B", str(script), str(model), str(evidence)]
    # The judge starts a solver, which has to end with it.
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, start_new_session=True) as child:
        try:
            complaint = child.communicate(timeout=limit)[1].decode().strip()
        except subprocess.TimeoutExpired:
            os.killpg(child.pid, signal.SIGKILL)
            return "the judge ran out of time"
    return "valid" if child.returncode == 0 else f"REFUSED: {complaint}"


def outcome(case: cases.Case, binary: Path, args: argparse.Namespace) -> str:
    with tempfile.TemporaryDirectory() as folder:
        certificate, witness, report = (Path(folder, name) for name in ("certificate", "witness", "report"))
        outputs = ["--certificate", str(certificate), "--witness", str(witness), "--json", str(report)]
        command = [
            str(binary),
            "prove",
            str(case.path),
            "-q",
            "--allow-dead-ends",
            "--timeout",
            str(args.limit),
            *outputs,
        ]
        run = measure(command, 2 * args.limit)
        if not report.exists():
            return f"REFUSED: no report: {run.output.strip()}"
        if certificate.exists():
            return "certificate: " + judge(args.data / "tools/certify.py", case.path, certificate, args.judge_limit)
        if witness.exists():
            return "witness: " + judge(args.data / "tools/replay.py", case.path, witness, args.judge_limit)
        found = json.loads(report.read_text(encoding="utf-8"))
        return f"no certificate: {found['uncertified']}" if found["result"] == "proved" else "not settled"


def main() -> int:
    args = arguments()
    if not peers.available(["bitwuzla"]):
        return 2
    binary = args.binary or checkers.build()
    loaded = [case for name in args.sets for case in cases.load(name, args.data, cases.ROOT / "bench/out/inputs")]
    chosen = [case for case in loaded if re.search(args.only, case.name)]
    for case in chosen:
        case.prepare()
    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(args.jobs) as pool:
        for case, found in zip(chosen, pool.map(lambda case: outcome(case, binary, args), chosen), strict=True):
            print(f"{case.name}: {found}", file=sys.stderr)
            counts[found] += 1
    print(results.markdown([["outcome", "models"], *([found, str(count)] for found, count in sorted(counts.items()))]))
    return int(any("REFUSED" in found for found in counts))


if __name__ == "__main__":
    sys.exit(main())
