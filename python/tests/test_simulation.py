"""A seeded sample of the random designs, with Icarus Verilog as the judge."""

import re
import shutil
import subprocess
import sys

import pytest


@pytest.mark.skipif(not shutil.which("iverilog"), reason="Icarus Verilog is not installed")
def test_random_designs_agree_with_a_simulator(root, tmp_path):
    call = [sys.executable, root / "tests/simulation/campaign.py", "--designs", "300", "--keep", tmp_path]
    done = subprocess.run(call, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    tally = {what: int(count) for count, what in re.findall(r"(\d+) ([a-z ]+)", done.stdout.splitlines()[-1])}
    assert tally["designs"] == 300 and tally["known bits"] > 500_000 and tally["open bits"] > 5000
    assert tally["firings"] > 2000
