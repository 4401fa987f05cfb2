"""Runs every command and every example in the manual."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted(ROOT.glob("docs/*.md"))]

# Commands that work on the checkout run there, with arguments that make them short.
SHORTENED = {
    "cargo run -p": "",
    "cargo run --release -p wordbmc --": "",
    "cargo run --release -p wordbmc-tests": "--seed 7",
    "cargo test": "--no-run",
    "cargo install": '--debug --root "$SCRATCH"',
    "pip install .": '--no-build-isolation --target "$SCRATCH" -C build-args=--profile=dev',
    "pytest": "--collect-only",
    "bench/run.py": '--binary "$WORDBMC" --out "$SCRATCH/results" --checkers mcsat --every 1000 --limit 1',
    "bench/evidence.py": '--binary "$WORDBMC" --only "^gen12$" --limit 1',
    "bench/liveness.py": '--binary "$WORDBMC" --only short',
    "bench/scaling.py": '--binary "$WORDBMC" --nodes 100 --frames 2 --parts 10',
    "bench/groups.py": '--binary "$WORDBMC" --count 3',
    "bench/assertions.py": '--binary "$WORDBMC" --ticks 1',
    "bench/datapaths.py": '--binary "$WORDBMC" --only accumulate',
    "bench/cache.py": '--binary "$WORDBMC" --only ^competition/zipcpu-busdelay-p46$ --limit 10 --edits same',
    "bench/plot.py": '--results "$SCRATCH/results" --folder "$SCRATCH"',
    "tests/simulation/campaign.py": "--designs 10",
    "tests/mutants/plant.py": "--dry-run",
    "fuzz/run": "",
    "tests/install.sh": "",
}
NEED_DATA = ("bench/run.py", "bench/evidence.py", "bench/liveness.py", "bench/groups.py", "bench/cache.py")


def blocks(language):
    found = [(page, re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)) for page in PAGES]
    return [pytest.param(text, id=f"{page.stem}-{at}") for page, texts in found for at, text in enumerate(texts)]


@pytest.mark.parametrize("block", blocks("sh"))
def test_commands(block, workspace):
    environment = {**os.environ, "SCRATCH": str(workspace), "WORDBMC": shutil.which("wordbmc")}
    for line in block.replace("\\\n", " ").splitlines():
        if line.startswith(("fuzz/run", "tests/install.sh")) and not os.environ.get("WORDBMC_SLOW"):
            pytest.skip(f"`{line}` builds everything again; set WORDBMC_SLOW=1")
        if line.startswith(NEED_DATA) and not (ROOT.parent / "shared").is_dir():
            pytest.skip("there is no folder ../shared")
        extra = next((extra for start, extra in SHORTENED.items() if line.startswith(start)), None)
        short = re.sub(r"(--cases|--statements|fuzz/run) \d+", r"\1 10", line.split(" #")[0].replace(" --release", ""))
        folder = workspace if extra is None else ROOT
        run = subprocess.run(["bash", "-o", "pipefail", "-c", f"{short} {extra or ''}"], cwd=folder, env=environment)
        # A check that finds the example's fault exits with 1.
        assert run.returncode in ((0, 1) if re.search(r"wordbmc( --)? (check|prove)", line) else (0,)), line


@pytest.mark.parametrize("block", blocks("python"))
def test_python(block, workspace):
    subprocess.run([sys.executable, "-c", block], cwd=workspace, check=True)


def test_the_readme_shows_the_real_summary(root):
    (shown,) = re.findall(r"^```text\n(.*?)^```", (ROOT / "README.md").read_text(), re.M | re.S)
    call = ["wordbmc", "check", root / "examples/stage.sv", "--reset", "rst_n=0"]
    printed = subprocess.run(call, capture_output=True, text=True).stdout
    # The words and the time vary.
    assert printed.splitlines()[:8] == shown.splitlines()[:8]


def test_the_tutorial_shows_real_verdicts(workspace):
    page = (ROOT / "docs/tutorial.md").read_text()
    steps = re.findall(r"^```sh\n([^`]*)```\n(?:(?!```).)*```text\n([^`]*)```", page, re.M | re.S)
    assert len(steps) == 5
    for line, shown in steps:
        assert subprocess.run(line.split(), cwd=workspace, capture_output=True, text=True).stdout.startswith(shown)


def test_the_workflow_step_writes_its_artifacts(workspace):
    shutil.copy(workspace / "examples/stage.sv", workspace)
    (step,) = re.findall(r"run: (wordbmc .*)", (ROOT / "examples/github-actions.yml").read_text())
    assert subprocess.run(step.split(), cwd=workspace).returncode == 1
    assert (workspace / "report.xml").exists() and (workspace / "failure.vcd").exists()
    assert any((workspace / "wordbmc-cache").iterdir())
