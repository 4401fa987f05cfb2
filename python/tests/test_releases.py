"""What was written for earlier releases, and by them."""

import shutil
import subprocess
import sys

import pytest

import wordbmc


def test_a_program_for_the_second_release_runs(root):
    subprocess.run([sys.executable, root / "tests/stored/release-2/program.py"], check=True)


def test_evidence_on_a_design_opens_after_the_upgrade_step(root, tmp_path):
    yosys = shutil.which("yosys") or pytest.skip("Yosys is not installed")
    if "Yosys 0.23 " not in subprocess.check_output([yosys, "-V"], text=True):
        pytest.skip("the stored files were made with Yosys 0.23")
    stored = root / "tests/stored/release-2"

    def old_model(*flags):
        call = [sys.executable, root / "upgrade/yosys_model.py", stored / "stack.sv", "--top", "stack", *flags]
        return wordbmc.Model.from_bytes(subprocess.check_output([*call, "--param", "WIDTH=8"], cwd=tmp_path), "old")

    sound, greedy = old_model(), old_model("-D", "GREEDY")
    witness, lasso, certificate = (
        (stored / f"stack.sv.{kind}").read_text() for kind in ("witness", "lasso", "certificate")
    )
    assert wordbmc.replay(greedy, witness)[0]["depth"] == [0, 1, 2, 3, 4]
    assert wordbmc.replay(sound, lasso)[0].loop == 2
    wordbmc.certify(sound, certificate)
    with pytest.raises(wordbmc.CertificateError):
        wordbmc.certify(greedy, certificate)
