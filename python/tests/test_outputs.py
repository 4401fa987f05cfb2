"""Other people's readers open what the command writes."""

import os
import pty
import subprocess

from junitparser import Error, Failure, JUnitXml, Skipped
from vcdvcd import VCDVCD

import wordbmc


def command(*words):
    return subprocess.run(["wordbmc", *map(str, words)], capture_output=True, text=True, check=False)


def test_the_waveform_has_the_simulators_values(fifo, tmp_path):
    assert command("check", fifo, "--vcd", tmp_path / "vcd", "--witness", tmp_path / "wit").returncode == 1
    waveform, (trace,) = VCDVCD(str(tmp_path / "vcd")), wordbmc.replay(fifo, (tmp_path / "wit").read_text())

    def column(name):
        return [int(waveform[name][10 * frame], 2) for frame in range(trace.frames)]

    words = [name for name in trace if name != "fifo.cells"]
    assert len(words) == 9 and all(column(f"top.{name}") == trace[name] for name in words)
    assert all(column(f"top.fifo.cells<{i}>") == [cells[i] for cells in trace["fifo.cells"]] for i in range(4))
    assert column("failing.overflow") == [0, 0, 0, 0, 0, 1]


def test_any_name_stays_text(tmp_path):
    (tmp_path / "m").write_text('aag 1 1 0 0 0 1\n2\n2\ni0 $end <a> & "b"\x1b[0m\nb0 <x> & "y" \x01\x1b[0m\n')
    command("check", tmp_path / "m", "--vcd", tmp_path / "vcd", "--junit", tmp_path / "xml")
    (suite,) = JUnitXml.fromfile(str(tmp_path / "xml"))
    assert [case.name for case in suite] == ['<x> & "y" \\u{1}\\u{1b}[0m']
    waveform = VCDVCD(str(tmp_path / "vcd"))
    assert [waveform[name][0] for name in waveform.signals] == ["1", "1"]


def test_junit_tells_failures_passes_and_stops_apart(fifo):
    def outcomes(*flags):
        (suite,) = JUnitXml.fromstring(command("check", fifo, "--junit", "-", *flags).stdout.encode())
        return [[type(result) for result in case.result] for case in suite]

    assert outcomes("--all") == [[Failure], []]
    assert outcomes() == [[Failure], [Skipped]]
    assert outcomes("--property", 1, "--no-reuse", "-k", 10**9, "--timeout", 0.1) == [[Error]]


def test_progress_shows_on_a_terminal_and_not_in_a_pipe(endless):
    words = ["check", str(endless), "-k", str(10**9), "--timeout", "0.5"]
    assert command(*words).stderr == ""
    ours, theirs = pty.openpty()
    with subprocess.Popen(["wordbmc", *words], stdout=theirs, stderr=theirs, env={**os.environ, "TERM": "xterm"}):
        shown = b""
        while b"time limit" not in shown:
            shown += os.read(ours, 4096)
    assert b"1 property left" in shown


MEMORY = """module top(input clk, input [7:0] d);
  reg [7:0] regs [1:3], grid [0:1][-1:0];
  initial regs[1] = 0;
  always @(posedge clk) begin regs[d[1:0]] <= d; grid[d[0]][d[1] ? -1 : 0] <= 8'h2a; end
  always @* assert (regs[1] != 5 || grid[1][0] == 0);
endmodule
"""


def test_a_waveform_names_memory_words_and_properties_as_a_simulator_would(tmp_path):
    (tmp_path / "r.sv").write_text(MEMORY)
    assert command("check", tmp_path / "r.sv", "--vcd", tmp_path / "vcd").returncode == 1
    waveform = VCDVCD(str(tmp_path / "vcd"))
    assert [name for name in waveform.signals if "regs" in name] == [f"top.regs[{at}][7:0]" for at in (1, 2, 3)]
    assert [int(waveform[f"top.{word}[7:0]"][10], 2) for word in ("regs[1]", "grid[1][0]")] == [5, 0x2A]
    assert "top.grid[0][-1][7:0]" in waveform.signals
    (failing,) = [name.removeprefix("failing.") for name in waveform.signals if name.startswith("failing.")]
    assert failing.isidentifier() and "r_sv_5" in failing


def test_junit_has_what_ci_servers_show(tmp_path):
    (tmp_path / "r.sv").write_text(MEMORY)
    (suite,) = JUnitXml.fromstring(command("check", tmp_path / "r.sv", "--junit", "-").stdout.encode())
    (case,) = suite
    assert "fails in frame 1" in case.result[0].text and "assert (regs[1] != 5" in case.result[0].text
    assert (case._elem.get("file"), case._elem.get("line")) == (str(tmp_path / "r.sv"), "5")
    assert case.time is not None and case.classname.split(".")[0] == "wordbmc" and case.classname.count(".") == 1
