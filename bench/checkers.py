"""How to call each checker, and how to read its answer."""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from cases import ROOT, Case, generate

PEERS = ["abc", "ric3", "bitwuzla", "yices", "yices-mcsat"]
ABLATION = ["--engine", "mcsat", "--no-escalate"]
OURS = {
    "portfolio": [],
    "mcsat": ["--engine", "mcsat"],
    "bitblast": ["--engine", "bitblast"],
    "no-reuse": ["--engine", "mcsat", "--no-reuse"],
    "all": ABLATION,
    "bb": [*ABLATION, "--explain", "bb"],
    "bb+eq": [*ABLATION, "--explain", "bb+eq"],
    "bb+arith": [*ABLATION, "--explain", "bb+arith"],
    "no-propagate": [*ABLATION, "--no-propagate"],
}
PROGRAMS = {"abc": "berkeley-abc", "ric3": "rIC3", "yices": "yices-smt2", "yices-mcsat": "yices-smt2"}


@dataclass(frozen=True)
class Call:
    command: list[str]
    read: Callable[[str], str | None]  # the answer in the output; None if there is none


@dataclass(frozen=True)
class Places:
    data: Path
    scratch: Path
    binary: Path


def build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / "target/release/wordbmc"


def read_report(text: str) -> str | None:
    try:
        report = json.loads(text)
    except ValueError:
        return None
    if report["result"] == "fail":
        return f"fail {min(p['frame'] for p in report['properties'] if p['status'] == 'fail')}"
    return "pass" if report["result"] == "pass" else None


def read_smt(text: str, bound: int | None) -> str | None:
    answers: list[str] = re.findall(r"^(sat|unsat|\(error)", text, re.MULTILINE)
    if bound is None:
        return answers[0] if answers and answers[0] != "(error" else None
    if "(error" in answers:
        return None
    if "sat" in answers:
        return f"fail {answers.index('sat')}"
    return "pass" if len(answers) == bound + 1 else None


def read_log(text: str, failure: str, success: str) -> str | None:
    if found := re.search(failure, text):
        return f"fail {found[1]}"
    return "pass" if re.search(success, text) else None


def smt_script(case: Case, places: Places) -> Path:
    """The case as SMT-LIB, ending at its first failure. Writing it is not part of the solver's time."""
    if case.bound is None:
        return case.path
    last = int(case.answer.split()[1]) if case.answer.startswith("fail") else case.bound
    return generate(places.scratch / f"{case.path.stem}.{last}.smt2", places.data / "tools/unroll.py", case.path, last)


def our_call(name: str, case: Case, places: Places) -> Call:
    binary, path = str(places.binary), str(case.path)
    if case.bound is None:
        return Call([binary, "solve", path, *OURS[name]], lambda text: read_smt(text, None))
    return Call([binary, "check", path, "-k", str(case.bound), "-q", "--json", "-", *OURS[name]], read_report)


def call(name: str, case: Case, places: Places) -> Call | None:
    """None if this checker does not read this kind of file."""
    if name in OURS:
        return our_call(name, case, places)
    program = shutil.which(PROGRAMS.get(name, sys.executable)) or name
    if name == "abc":
        if case.twin is None or case.bound is None:
            return None
        steps = f"&read {case.twin}; &put; fold; strash; bmc3 -F {case.bound + 1}"
        failure, success = r"was asserted in frame (\d+)", r"No output asserted in|Explored all reachable"
        return Call([program, "-c", steps], lambda text: read_log(text, failure, success))
    if name == "ric3":
        if case.bound is None:
            return None
        command = [program, "-e", "bmc", "--end", str(case.bound), str(case.path)]
        return Call(command, lambda text: read_log(text, r"found counter-example in depth (\d+)", r"UNKNOWN|UNSAT"))
    if case.path.suffix == ".aig":
        return None
    options = {
        "bitwuzla": [str(places.data / "tools/bitwuzla_run.py")],
        "yices": ["--incremental"] if case.bound is not None else [],
        "yices-mcsat": ["--mcsat", *(["--incremental"] if case.bound is not None else [])],
    }[name]
    return Call([program, *options, str(smt_script(case, places))], lambda text: read_smt(text, case.bound))
