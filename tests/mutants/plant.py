#!/usr/bin/env python3
"""Plants faults in a copy of the sources, one at a time, and says which test notices each.

All faults are compiled in at once, each behind a test of the variable MUTANT, so there is only one build.
"""

import argparse
import functools
import json
import os
import resource
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from faults import FAULTS

ROOT = Path(__file__).resolve().parents[2]
GLANCE = 3  # seconds for each test in a first round, since one that notices a fault mostly does so early
PATIENCE = 400  # seconds after which a test counts as hung
MEMORY = 8 << 30  # a fault may make a search endless


@dataclass(frozen=True)
class Test:
    program: str
    name: str

    def passes(self, fault: int, seconds: float) -> bool | None:
        """None if it has not ended in time."""
        call = [self.program, "--exact", self.name]
        environment = {**os.environ, "MUTANT": str(fault)}
        quiet = subprocess.DEVNULL
        with subprocess.Popen(call, env=environment, stdout=quiet, stderr=quiet, start_new_session=True) as run:
            resource.prlimit(run.pid, resource.RLIMIT_DATA, (MEMORY, MEMORY))
            try:
                return run.wait(seconds) == 0
            except subprocess.TimeoutExpired:
                os.killpg(run.pid, signal.SIGKILL)
                return None


def planted() -> dict[str, str]:
    """The text of each file that has faults."""
    texts: dict[str, str] = {}
    for number, (name, right, wrong) in enumerate(FAULTS):
        text = texts.get(name) or (ROOT / name).read_text(encoding="utf-8")
        if text.count(right) != 1:
            raise SystemExit(f"{name}: `{right}` stands there {text.count(right)} times, not once")
        is_on = f'std::env::var("MUTANT").is_ok_and(|n| n == "{number}")'
        switch = f"{{ static ON: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {is_on}); *ON }}"
        texts[name] = text.replace(right, f"(if {switch} {{ {wrong} }} else {{ {right} }})")
    return texts


def build(texts: dict[str, str]) -> list[Test]:
    """The tests of the copy."""
    copy = ROOT / "target/mutants"

    def bring(source: str, target: str) -> None:
        """A file that is as it should be stays untouched, and so is not built again."""
        text = texts.get(Path(source).relative_to(ROOT).as_posix())
        wanted = Path(source).read_bytes() if text is None else text.encode()
        if not Path(target).exists() or Path(target).read_bytes() != wanted:
            Path(target).write_bytes(wanted)
            shutil.copymode(source, target)

    ignored = shutil.ignore_patterns("target", ".*", "bench", "fuzz")
    shutil.copytree(ROOT, copy, ignore=ignored, copy_function=bring, dirs_exist_ok=True)
    command = ["cargo", "test", "--workspace", "--no-run", "--quiet", "--message-format=json"]
    lines = subprocess.run(command, cwd=copy, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    programs = [m["executable"] for m in map(json.loads, lines) if m.get("executable") and m["profile"]["test"]]
    listings = {program: subprocess.check_output([program, "--list"], text=True) for program in programs}
    return [Test(p, line[:-6]) for p in programs for line in listings[p].splitlines() if line.endswith(": test")]


def first_to_notice(tests: list[Test], fault: int) -> Test | None:
    long_ones = []
    for test in list(tests):
        outcome = test.passes(fault, GLANCE)
        if outcome is False:
            return test
        if outcome is None:
            long_ones.append(test)
    return next((test for test in long_ones if not test.passes(fault, PATIENCE)), None)


@functools.cache
def passes_unharmed(test: Test) -> bool:
    return test.passes(-1, PATIENCE) is True


def is_caught(tests: list[Test], fault: int) -> bool:
    test = first_to_notice(tests, fault)
    if test and not passes_unharmed(test):
        raise SystemExit(f"{test.name} fails with no fault planted")
    print(f"{fault} {FAULTS[fault][0]}: {f'caught by {test.name}' if test else 'SURVIVED'}", flush=True)
    # It may well catch the next one too.
    tests[:] = sorted(tests, key=lambda other: other != test)
    return test is not None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", nargs="*", type=int, help="only these faults")
    parser.add_argument("--test", action="append", default=[], help="run only the tests with this in their names")
    parser.add_argument("--dry-run", action="store_true", help="only see that each fault can still be planted")
    args = parser.parse_args()
    texts = planted()
    if args.dry_run:
        return 0
    tests = [test for test in build(texts) if any(part in test.name for part in args.test or [""])]
    tests.sort(key=lambda test: not test.name.startswith("random::"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        caught = list(pool.map(lambda fault: is_caught(tests, fault), args.numbers or range(len(FAULTS))))
    print(f"{sum(caught)} of {len(caught)} faults are caught")
    return int(not all(caught))


if __name__ == "__main__":
    sys.exit(main())
