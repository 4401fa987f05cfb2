"""Checks a design from pytest. A failure's waveform is attached to the test's report."""

from collections.abc import Callable
from pathlib import Path

import pytest

import wordbmc

FIFO = Path(__file__).with_name("fifo.sv")
Prover = Callable[[wordbmc.Verilog], None]


@pytest.fixture
def prove(tmp_path: Path, record_property: Callable[[str, object], None]) -> Prover:
    def run(design: wordbmc.Verilog) -> None:
        report = wordbmc.prove(design, resets=["rst_n=0"], shortest=True, timeout=60)
        if report.trace:
            waveform = tmp_path / "failure.vcd"
            waveform.write_text(report.trace.vcd, encoding="utf-8")
            record_property("attachment", waveform)
            print(f"[[ATTACHMENT|{waveform}]]")  # as GitLab and Jenkins want it in a JUnit report
        failures = [f"{p.name} fails in frame {p.frame}" for p in report.properties if p.status == "fail"]
        assert report.result == "proved", failures or report.stopped

    return run


@pytest.mark.parametrize("width", [8, 512])
def test_the_mended_fifo(prove: Prover, width: int) -> None:
    prove(wordbmc.Verilog(FIFO, defines={"FIXED": None}, params={"WIDTH": width}))


def test_the_faulty_fifo(prove: Prover) -> None:
    """This one fails, to show how that looks."""
    prove(wordbmc.Verilog(FIFO))
