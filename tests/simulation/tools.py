"""Runs the simulators, and the model."""

import json
import os
import resource
import subprocess
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
MEMORY_BYTES = 6 << 30
SECONDS = 300
VVP_SECONDS = 3

Frame = dict[str, str]
"""By signal: its digits."""


class Refused(Exception):
    """The design has no model."""


def run(folder: Path, *command: str, given: str = "", seconds: float = SECONDS) -> str:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))

    done = subprocess.run(
        command, cwd=folder, input=given, capture_output=True, text=True, timeout=seconds, preexec_fn=cap
    )
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed: {first_error(done.stderr or done.stdout)}")
    return done.stdout


def first_error(log: str) -> str:
    return next((line for line in log.splitlines() if "error" in line.lower()), log[-500:])


def icarus(folder: Path, *arguments: str) -> str:
    run(folder, "iverilog", "-g2012", "-gstrict-expr-width", "-s", "bench", "-o", "bench.vvp", *arguments)
    return run(folder, "vvp", "-n", "bench.vvp", seconds=VVP_SECONDS)


def verilator(folder: Path, *arguments: str) -> str:
    """Whatever is unknown is 0 there."""
    lenient = ["-Wno-fatal", "-Wno-lint", "-Wno-style", "--x-assign", "0", "--x-initial", "0"]
    quick = ["-MAKEFLAGS", "CXX=g++ LINK=g++ OPT_FAST=-O0 OPT_GLOBAL=-O0"]
    run(folder, "verilator", "--binary", "--top-module", "bench", *lenient, *quick, *arguments)
    return run(folder, "obj_dir/Vbench")


@cache
def evaluator() -> str:
    """The program that runs the model. `WORDBMC_EVALUATE` may name one that is built already."""
    if named := os.environ.get("WORDBMC_EVALUATE"):
        return named
    command = [
        "cargo",
        "build",
        "--workspace",
        "--exclude",
        "wordbmc-python",
        "--bin",
        "evaluate",
        "--message-format=json",
    ]
    built = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    return str(next(filter(None, (json.loads(line).get("executable") for line in built.stdout.splitlines()))))


def evaluate(folder: Path, **request: object) -> Any:
    answer = json.loads(run(folder, evaluator(), given=json.dumps(request)))
    if "refusal" in answer:
        raise Refused(answer["refusal"])
    return answer
