"""From Verilog to a verdict, through the command and the package. `tests/designs` has what designs mean."""

import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import time

import pytest
from vcdvcd import VCDVCD

import wordbmc

COMMAND = shutil.which("wordbmc")
RESET = ["--reset", "rst_n=0"]


@pytest.fixture
def environment():
    """One in which only the package's own Python can be found."""
    return {name: value for name, value in os.environ.items() if name != "WORDBMC_PYTHON"} | {"PATH": ""}


@pytest.fixture
def run(environment, tmp_path):
    def call(*arguments):
        return subprocess.run([COMMAND, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True)

    return call


@pytest.fixture
def module(tmp_path):
    def write(body, others=""):
        ports = "input clk, input other, input rst_n, input [3:0] d, output reg [3:0] q"
        (tmp_path / "top.sv").write_text(f"module top({ports});\n{body}\nendmodule\n{others}\n")
        return "top.sv"

    return write


def verdicts(done):
    return {p["name"]: (p["status"], p["frame"]) for p in json.loads(done.stdout)["properties"]}


def test_the_example_fails_is_mended_and_proved(run, root, tmp_path):
    fifo = root / "examples/fifo.sv"
    failed = run("check", fifo, *RESET, "--json", "-", "--vcd", "failure.vcd", "--witness", "failure.wit")
    assert failed.returncode == 1 and verdicts(failed)["no_overflow"] == ("fail", 6)
    assert json.loads(failed.stdout)["properties"][0]["source"].startswith(f"{fifo}:31.")
    waveform = VCDVCD(str(tmp_path / "failure.vcd"))
    assert int(waveform["fifo.count"].tv[-1][1], 2) == 5 and len(waveform["fifo.clk"].tv) == 14
    mended = [fifo, "--top", "fifo", "--define", "FIXED", *RESET, "--json", "-"]
    assert run("replay", fifo, "failure.wit", "--top", "fifo").returncode == 0
    assert set(verdicts(run("prove", *mended, "--param", "WIDTH=512")).values()) == {("proved", None)}
    assert verdicts(run("cover", *mended, "--param", "ADDRESS_BITS=3")) == {"fills": ("reached", 9)}
    assert verdicts(run("live", *mended)) == {"has_room_again": ("proved", None)}
    assert verdicts(run("live", fifo, "--top", "fifo", *RESET, "--json", "-"))["has_room_again"][0] == "fail"


def test_statements_have_their_instances_lines_and_frames(run, module, tmp_path):
    inner = """(* keep_hierarchy *) module inner(input clk, input rst_n);
        reg [3:0] n;
        always @(posedge clk or negedge rst_n)
            if (!rst_n) n <= 0;
            else begin n <= n + 1; assert (n != 3); end
        endmodule"""
    body = """inner u0(clk, rst_n);
        reg started = 0, was_low = 0;
        always @(posedge clk) {started, was_low} <= {1'b1, !rst_n};
        always @* if (started) of_registers: assert (!was_low);
        always @(posedge clk) if (started) of_the_past: assert ($past(rst_n));
        always @* always_true: assert (1);
        reg [3:0] unset;
        always @(posedge clk) unset <= 0;
        initial at_first: assert (unset == 0);
        always @* undefined: assert ((d[0] ? 4'bx : 4'd0) == 0);"""
    done = run("check", module(body, inner), *RESET, "--all", "--json", "-", "--traces", "traces")
    found = verdicts(done)
    (unnamed,) = [name for name in found if name.startswith("u0.top.sv:17.")]
    assert found == {
        unnamed: ("fail", 4),
        "of_registers": ("fail", 1),
        "of_the_past": ("fail", 1),
        "always_true": ("pass", None),
        "at_first": ("fail", 0),
        "undefined": ("fail", 1),
    }
    assert "top.u0.n" in VCDVCD(str(max((tmp_path / "traces").glob("*.vcd")))).signals
    chosen = run("check", "top.sv", "--top", "top", "--property", "top.sv:10", "--json", "-")
    assert verdicts(chosen) == {"at_first": ("fail", 0)}


def test_names_and_values_are_data(run, tmp_path):
    folder = tmp_path / 'a b; "c" [*]' / "rtl'#"
    folder.mkdir(parents=True)
    (folder.parent / "limit.vh").write_text("`define LIMIT 9\n")
    (tmp_path / "inc; x").mkdir()
    (tmp_path / "inc; x/step.vh").write_text("`define STEP 3\n")
    (folder / '-top; !touch "gone".sv').write_text("""`include "../limit.vh"
        `include "step.vh"
        module top #(parameter NAME = "", LOW = 0)(input clk);
            wire [7:0] n; counter counter(clk, n);
            always @* right: assert (NAME != "a; b" || LOW >= 0 || `TEXT != "x; !y" || n != `LIMIT);
        endmodule""")
    (folder / "plain.v").write_text(
        "module counter(input clk, output reg [7:0] n = 0); always @(posedge clk) n <= n + `STEP; endmodule"
    )
    files = sorted(folder.iterdir())
    flags = ["-I", "inc; x", "-D", 'TEXT="x; !y"', "--param", 'NAME="a; b"', "--param", "LOW=-1", "--json", "-"]
    done = run("check", *files, *flags)
    assert verdicts(done) == {"right": ("fail", 3)}, done.stderr
    assert json.loads(done.stdout)["properties"][0]["source"].startswith(f"{files[0]}:5.")
    for flag, text in [
        ("--top", "top; !touch gone"),
        ("--param", "LOW=1; !touch gone"),
        ("--param", "MISSPELT=1"),
        ("-D", "A=1\n`define B"),
    ]:
        assert run("check", *files, *flags, flag, text).returncode == 2
    assert not list(tmp_path.rglob("gone"))


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_a_file_is_read_however_it_was_saved(run, tmp_path, encoding, newline):
    text = "module top(input a); // one input\n  always @* low: assert (!a); // süß\nendmodule\n"
    (tmp_path / "top.sv").write_text(text, encoding=encoding, newline=newline)
    (found,) = json.loads(run("check", "top.sv", "--top", "top", "--json", "-").stdout)["properties"]
    assert found["status"] == "fail" and found["source"].startswith("top.sv:2.")


CHECK = "always @* assert (q != 5);"


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-8", "\r"), ("latin-1", "\n"), ("utf-16", "\r\n")]
)
def test_no_assertion_in_an_included_file_is_lost(run, module, tmp_path, encoding, newline):
    text = ' // süß\nalways @* low: assert (!other && "grün" != 0);\n'
    (tmp_path / "checks.svh").write_text(text, encoding=encoding, newline=newline)
    done = run("check", module('always @* assert (d == d);\n`include "checks.svh"'), "--all", "--json", "-")
    (low,) = [found for found in json.loads(done.stdout)["properties"] if found["name"] == "low"]
    assert low["status"] == "fail" and low["source"].startswith("checks.svh:2."), done.stderr


def test_a_file_list_is_read_as_simulators_do(run, environment, tmp_path):
    files = {
        "lists/all.f": "// the design\n+incdir+$PLACE/inc +define+STEP=3\n-f lists/more.f\n-y ${PLACE}/cells\n",
        "lists/more.f": "# its top\r\nrtl/top.sv /* alone */\r\n",
        "rtl/inc/limit.vh": "`define LIMIT 9\n",
        "rtl/cells/counter.v": """module counter(input c, output reg [7:0] n = 0);
            always @(posedge c) n <= n + `STEP; endmodule""",
        "rtl/top.sv": """`include "limit.vh"
            module top(input clk); wire [7:0] n; counter c(clk, n); always @* low: assert (n != `LIMIT); endmodule""",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert "lists/all.f:2: the variable `PLACE` is not set" in run("check", "-f", "lists/all.f").stderr
    environment["PLACE"] = "rtl"
    assert verdicts(run("check", "-f", "lists/all.f", "--json", "-")) == {"low": ("fail", 3)}
    assert verdicts(run("check", "-f", "lists/all.f", "-D", "STEP=1", "--json", "-")) == {"low": ("fail", 9)}
    assert run("check", "-f", "lists/all.f", "--json", "lists/more.f").returncode == 2


def test_every_named_signal_is_in_the_waveform_and_no_helper(run, module, tmp_path):
    body = """wire [3:0] unread = ~d; logic [1:0] pair [2]; assign pair = '{1, 2};
        always @(posedge clk or negedge rst_n) if (!rst_n) q <= 0; else q <= d;
        always @(posedge clk) assert ($past(q) != 5 || 1'bx);"""
    assert run("check", module(body), "--vcd", "failure.vcd").returncode == 1
    names = {name for name in VCDVCD(str(tmp_path / "failure.vcd")).signals if name.startswith("top.")}
    words = ["pair[0][1:0]", "pair[1][1:0]"]
    assert names == {f"top.{name}" for name in ["clk", "other", "rst_n", "d", "q", "unread", *words]}


@pytest.mark.parametrize(
    ("body", "others", "message"),
    [
        ("always @(posedge clk) q <= d;", "", "top.sv: the model has no safety property"),
        ("always @(posedge clk) q <= ;", "", "top.sv:2: expected expression"),
        ("always @* assert (q == misspelt);", "", "top.sv:2: use of undeclared identifier 'misspelt'"),
        (f"missing m(q); {CHECK}", "", "top.sv:2: unknown module 'missing'"),
        (CHECK, "module spare(input a); always @* assert (a); endmodule", "--top: spare, top"),
        (CHECK, "\0 module spare; endmodule", "top.sv:4: "),
        (CHECK, "module top; endmodule", "top.sv:4: duplicate definition"),
        ("always @(posedge clk) $unheard_of(d);", "", "top.sv:2: unknown system name"),
    ],
)
def test_what_cannot_be_modelled_is_no_pass(run, module, body, others, message):
    done = run("check", module(body, others))
    assert done.returncode == 2 and message in done.stderr, done.stderr


@pytest.mark.parametrize(
    ("bind", "message"),
    [
        ("bind top spare s(other);", ""),
        ("bind tpo spare s(other);", "top.sv:5: unknown module 'tpo'"),
        ("module binds; bind top spare s(other); endmodule", "top.sv:5: this `bind` stands in `binds`"),
    ],
)
def test_no_bound_assertion_is_lost(run, module, bind, message):
    spare = "module spare(input a); always @* assert (a); endmodule"
    done = run("check", module("always @* assert (d == d);", f"{spare}\n{bind}"), "--top", "top")
    assert done.returncode == (2 if message else 1) and message in done.stderr, done.stderr


def test_clashing_assumptions_are_named(run, module):
    body = "always @* begin low: assume (d < 2); assume (other); high: assume (d > 5); assert (0); end"
    done = run("check", module(body), "--json", "-", "--junit", "report.xml")
    report = json.loads(done.stdout)
    assert (done.returncode, report["result"]) == (5, "overconstrained") and "pass" not in done.stderr.split()
    assert [constraint["name"] for constraint in report["conflicting_constraints"]] == ["low", "high"]


# The first keeps slang busy, and the second the lowering.
LONG = "for (genvar i = 0; i < 200000; i++) begin wire [3:0] w = d + i; end always @* assert (q != 5);"
LONG_LOOP = "always @* begin q = d; for (int i = 0; i < 1000000; i++) q = q * d + i; end always @* assert (q != 5);"


@pytest.mark.parametrize("body", [LONG, LONG_LOOP], ids=["slang", "lowering"])
@pytest.mark.parametrize("stop", ["timeout", "interrupt", "memory"])
def test_limits_end_the_reading(environment, module, tmp_path, stop, body):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    flags = {"timeout": ["--timeout", "0.5"], "memory": ["--memory", "60"]}.get(stop, [])
    call = [COMMAND, "check", module(body), "--json", "-", *flags]
    options = {"env": {**environment, "TMPDIR": str(scratch)}, "stdout": subprocess.PIPE, "start_new_session": True}
    with subprocess.Popen(call, cwd=tmp_path, **options) as child:
        while stop == "interrupt" and not list(scratch.glob("*/request.json")):
            time.sleep(0.01)
        if stop == "interrupt":
            child.send_signal(signal.SIGINT)
        assert json.loads(child.communicate(timeout=60)[0])["stopped"] == stop and child.returncode == 3
    with pytest.raises(ProcessLookupError):
        os.killpg(child.pid, 0)
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(("stop", "limit"), [("timeout", 0.3), ("memory", 1)])
def test_the_package_reports_a_limit_that_ends_the_reading(module, tmp_path, stop, limit):
    design = tmp_path / module(LONG)
    report = wordbmc.check(design, 7, **{stop: limit})
    assert (report.result, report.stopped, report.bound) == ("unknown", stop, 7)
    with pytest.raises(wordbmc.UsageError, match="not read within"):
        wordbmc.Checker(design, **{stop: limit})


def test_many_files_may_be_verilog_whatever_their_names(root, module, tmp_path):
    misnamed = shutil.copy(root / "examples/grant.aag", tmp_path / "grant.v")
    reports = wordbmc.check_many([tmp_path / module(CHECK), misnamed])
    assert [report.result for report in reports] == ["fail", "pass"]


def test_with_no_slang_one_line_says_how_to_get_it(root, tmp_path):
    alone = shutil.copy(COMMAND, tmp_path)
    done = subprocess.run([alone, "check", root / "examples/fifo.sv"], env={"PATH": ""}, capture_output=True, text=True)
    assert done.returncode == 2 and "pip install 'pyslang" in done.stderr and done.stderr.count("\n") == 1


def test_the_package_abstracts(root):
    def prove(**settings):
        return wordbmc.prove(wordbmc.Verilog(root / "tests/designs/hierarchy.sv", top="abstracted", **settings))

    assert [
        (report.result, list(report.abstracted)) for report in (prove(), prove(cuts="sum"), prove(blackboxes="adder"))
    ] == [
        ("proved", []),
        ("fail", ["sum"]),
        ("fail", ["add"]),
    ]
    clocks = wordbmc.Verilog(root / "tests/designs/clocks.sv", top="both_edges", multiclock=True)
    assert wordbmc.check(clocks).trace.frames == 3
    ending = wordbmc.Verilog(root / "tests/designs/statements.sv", top="contradiction").load()
    assert [wordbmc.check(ending, allow_dead_ends=allowed).result for allowed in (False, True)] == [
        "overconstrained",
        "pass",
    ]


def test_the_package_asks_every_question(root):
    model = wordbmc.Verilog(root / "examples/fifo.sv", top="fifo", params={"WIDTH": 64}).load()
    assert wordbmc.check(model, resets="rst_n=0").trace["count"][1:] == [0, 1, 2, 3, 4, 5]
    assert wordbmc.cover(model, 4, resets=["rst_n=0"]).result == "unreached"
    lasso = pickle.loads(pickle.dumps(wordbmc.live(model, resets=["rst_n=0"])))
    assert lasso.trace.loop == lasso.properties[0].loop and min(lasso.trace["count"][lasso.trace.loop :]) >= 4
    step = wordbmc.check(model, 2, resets=["rst_n=0"], prove=True, induction_trace=True).induction_trace
    assert step["count"][-1] > 4
    with pytest.raises(wordbmc.InputError, match="nowhere"):
        wordbmc.check(wordbmc.Verilog(root / "examples/fifo.sv", top="nowhere"))


def test_the_pytest_example_attaches_the_waveform(workspace):
    call = [sys.executable, "-m", "pytest", "examples/test_fifo.py", "--basetemp", "kept"]
    printed = subprocess.run(call, cwd=workspace, capture_output=True, text=True).stdout
    assert "1 failed, 2 passed" in printed and "no_overflow fails in frame 6" in printed
    assert "fifo.count" in VCDVCD(printed.split("[[ATTACHMENT|")[-1].split("]]")[0]).signals


def test_two_versions_are_compared(root):
    old = root / "examples/equiv/old.sv"
    new = root / "examples/equiv/new.sv"
    report = wordbmc.equiv(old, new, resets=["rst_n=0"])
    assert [(found.name, found.status) for found in report.properties] == [
        ("full", "proved"),
        ("empty", "proved"),
        ("out", "proved"),
    ]
    trace = wordbmc.equiv(old, wordbmc.Verilog(new, params={"SLIP": 1}), bound=10, resets=["rst_n=0"]).trace
    assert [trace[f"old.{flag}"][-1] for flag in ("full", "empty")] != [
        trace[f"new.{flag}"][-1] for flag in ("full", "empty")
    ]
    with pytest.raises(wordbmc.UsageError, match="only the old version has the output"):
        wordbmc.equiv(old, root / "examples/stage.sv")


def test_a_position_is_that_of_the_text_as_it_was_written(tmp_path):
    line = "always @* begin assert (!!!a == !a); assert (!!a || !a); end"
    (tmp_path / "top.sv").write_text(f"module top(input a);\n{line}\nendmodule\n")
    second = wordbmc.check(tmp_path / "top.sv").properties[1]
    assert second.source.endswith(f"top.sv:2.{line.rindex('assert') + 1}-2.{line.rindex(')') + 2}")
