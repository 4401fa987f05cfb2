"""How to call each checker, and how to read its answer."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cases import ROOT, Case, generate

PEERS = ["abc", "ric3", "ric3-bmc", "bitwuzla", "yices", "yices-mcsat"]
ABLATION = ["--engine", "mcsat", "--no-escalate"]
PASSES = ["words", "split", "lanes", "shrink", "registers", "tables", "relations", "sweep", "instances"]
# By part: the flag that leaves it out.
PARTS = {name: f"--no-pass={name}" for name in PASSES} | {
    "congruence": "--tune=congruence_atoms=0",
    "integers": "--tune=integer_steps=0",
    "vivify": "--tune=vivify_share=0",
    "latch-sweep": "--tune=latch_sweep_work=0",
    "shared-lemmas": "--tune=shared_length=0",
    "plain-trial": "--tune=plain_trial=0",
}
WITHOUT = {f"without-{name}": ["--jobs", "1", flag] for name, flag in PARTS.items()}
OURS = WITHOUT | {
    "portfolio": [],
    "mcsat": ["--engine", "mcsat"],
    "bitblast": ["--engine", "bitblast"],
    "bits-only": ["--engine", "mcsat", "--bits-only"],
    "portfolio-bits": ["--bits-only"],
    "installed": [],  # the `wordbmc` on the PATH, such as pip's
    "endless-check": [],  # `check` with a bound that it never reaches, where the others have none
    "one-job": ["--jobs", "1"],
    "ic3": ["--strategy", "ic3", "--jobs", "1"],
    "word-ic3": ["--strategy", "word-ic3", "--jobs", "1"],
    "induction": ["--strategy", "induction"],
    "no-reuse": ["--engine", "mcsat", "--no-reuse"],
    "all": ABLATION,
    "bb": [*ABLATION, "--explain", "bb"],
    "bb+eq": [*ABLATION, "--explain", "bb+eq"],
    "bb+arith": [*ABLATION, "--explain", "bb+arith"],
    "no-propagate": [*ABLATION, "--no-propagate"],
}
PROGRAMS = {
    "abc": "berkeley-abc",
    "ric3": "rIC3",
    "ric3-bmc": "rIC3",
    "yices": "yices-smt2",
    "yices-mcsat": "yices-smt2",
}


@dataclass(frozen=True)
class Call:
    command: list[str]
    read: Callable[[str], str | None]  # the answer in the output; None if there is none


@dataclass(frozen=True)
class Places:
    data: Path
    scratch: Path
    binary: Path
    tuning: list[str]  # NAME=VALUE, for this binary only


def build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / "target/release/wordbmc"


def build_commit(commit: str) -> Path:
    """The command as it was at a commit. It is built once."""
    name = ["git", "rev-parse", "--verify", "--end-of-options", f"{commit}^{{commit}}"]
    full = subprocess.run(name, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()
    binary = ROOT / "bench/out/commits" / full
    if not binary.exists():
        binary.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as source:
            archive = Path(source, "source.tar")
            subprocess.run(["git", "archive", "--output", archive, full], cwd=ROOT, check=True)
            subprocess.run(["tar", "xf", archive], cwd=source, check=True)
            subprocess.run(["cargo", "build", "--release", "--quiet", "--target-dir", "out"], cwd=source, check=True)
            shutil.move(Path(source, "out/release/wordbmc"), binary)
    return binary


def is_ours(name: str) -> bool:
    """Our checkers are those of `OURS`, and the same at a commit, as in `portfolio@HEAD~3`."""
    return name.partition("@")[0] in OURS


def uses_one_core(name: str) -> bool:
    return not is_ours(name) or bool({"--jobs", "--engine"} & {*OURS[name.partition("@")[0]]})


def read_report(text: str) -> str | None:
    try:
        report = json.JSONDecoder().raw_decode(text)[0]
    except ValueError:
        return None
    if report["result"] == "fail":
        return f"fail {min(p['frame'] for p in report['properties'] if p['status'] == 'fail')}"
    return "pass" if report["result"] == "pass" else None


def read_proof(text: str) -> str | None:
    found = re.search(r'"result": "(proved|fail)"', text)
    return {"proved": "safe", "fail": "unsafe"}[found[1]] if found else None


def read_ric3(text: str) -> str | None:
    found = re.search(r"^RESULT: (UNSAT|SAT)$", text, re.MULTILINE)
    return {"UNSAT": "safe", "SAT": "unsafe"}[found[1]] if found else None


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


@cache
def allowing_dead_ends(binary: str) -> list[str]:
    """The right answers are those of checkers for which paths may end. A commit from before the flag needs none."""
    usage = subprocess.run([binary, "check", "--help"], check=True, stdout=subprocess.PIPE, text=True).stdout
    return re.findall("--allow-dead-ends", usage)[:1]


def our_call(name: str, case: Case, places: Places) -> Call:
    setting, _, commit = name.partition("@")
    binary = "wordbmc" if setting == "installed" else str(build_commit(commit) if commit else places.binary)
    flags = OURS[setting] + [f"--tune={constant}" for constant in places.tuning if not commit]
    if case.path.suffix != ".smt2":
        flags += [*case.flags, *allowing_dead_ends(binary)]
    if case.wants_proof:
        command = ["check", "-k", "1000000"] if setting == "endless-check" else ["prove"]
        return Call([binary, *command, str(case.path), "-q", "--json", "-", *flags], read_proof)
    if case.bound is None:
        return Call([binary, "solve", str(case.path), *flags], lambda text: read_smt(text, None))
    return Call([binary, "check", str(case.path), "-k", str(case.bound), "-q", "--json", "-", *flags], read_report)


def call(name: str, case: Case, places: Places) -> Call | None:
    """None if this checker does not read this kind of file."""
    if is_ours(name):
        return our_call(name, case, places)
    if case.flags:
        return None
    program = shutil.which(PROGRAMS.get(name, sys.executable)) or name
    if case.wants_proof:
        # A bounded check would only run to the limit on a safe model.
        engine = {"ric3": "ic3", "ric3-bmc": "bmc" if case.answer == "unsafe" else None}.get(name)
        return Call([program, "-e", engine, str(case.path)], read_ric3) if engine else None
    if name == "ric3-bmc":
        return None  # under a bound, that is what `ric3` runs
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
