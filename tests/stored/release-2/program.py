"""A program for the second release, `fe94694`, that uses all that its manual shows. It must run unchanged."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import wordbmc

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
RESETS = ["rst_n=0"]


def raises(kind, call, *arguments, **keywords):
    try:
        call(*arguments, **keywords)
    except kind as error:
        assert isinstance(error, wordbmc.Error)
        return error
    raise AssertionError(f"{call} raised nothing")


report = wordbmc.check(EXAMPLES / "fifo.btor2", bound=20, all=True, prove=True, timeout=60)
assert [p.status for p in report.properties] == ["fail", "proved"]
assert report.trace["fifo.count"] == [0, 1, 2, 3, 4, 5] and isinstance(report.trace["fifo.cells"][5], wordbmc.Memory)
assert report.trace.witness.startswith("sat") and "$enddefinitions" in report.trace.vcd
assert json.loads(pickle.loads(pickle.dumps(report)).to_json())["format"] == report.format == 1
assert "<testcase" in report.to_junit()
assert wordbmc.replay(EXAMPLES / "fifo.btor2", report.trace.witness)[0].frames == 6

switches = {"explain": "bb+eq", "propagate": False, "reuse": False, "escalate": True, "self_check": True, "seed": 3}
chosen = {"properties": ["overflow"], "first_frame": 2, "jobs": 1, "skipped_passes": ["sweep"], "memory": 4000}
assert wordbmc.check(EXAMPLES / "fifo.btor2", engine="mcsat", **switches, **chosen).properties[0].frame == 5

proof = wordbmc.prove(EXAMPLES / "grant.aag", strategies=["ic3"], shortest=True, certificate=True)
assert proof.result == "proved"
wordbmc.certify(EXAMPLES / "grant.aag", proof.certificate)
raises(wordbmc.CertificateError, wordbmc.certify, EXAMPLES / "grant.aag", "aag 0 0 0 0 0\n")
raises(wordbmc.ReplayError, wordbmc.replay, EXAMPLES / "fifo.btor2", "sat\nb0\n@0\n.\n")
raises(wordbmc.UsageError, wordbmc.check, EXAMPLES / "grant.aag", -1)
error = raises(wordbmc.InputError, wordbmc.check, EXAMPLES / "wrap.smt2")
assert error.file.endswith("wrap.smt2") and error.line is None and error.cause
assert issubclass(wordbmc.InternalError, wordbmc.Error)

fifo = wordbmc.Verilog(EXAMPLES / "fifo.sv", top="fifo", includes=[EXAMPLES], params={"WIDTH": 64}).load()
failure = wordbmc.check(fifo, resets=RESETS)
assert [(p.name, p.frame) for p in failure.properties] == [("no_overflow", 6), ("counts_right", None)]
assert wordbmc.check(EXAMPLES / "fifo.sv", resets=RESETS).trace["count"][-1] == 5
assert [(p.name, p.status) for p in wordbmc.cover(fifo, resets=RESETS).properties] == [("fills", "reached")]
lasso = wordbmc.live(fifo, 20, resets=RESETS)
assert lasso.properties[0].name == "has_room_again" and min(lasso.trace["count"][lasso.trace.loop :]) >= 4
assert wordbmc.check(fifo, 2, resets=RESETS, prove=True, induction_trace=True).induction_trace["count"][-1] > 4
assert wordbmc.prove(wordbmc.Verilog(EXAMPLES / "fifo.sv", defines={"FIXED": None}), resets=RESETS).result == "proved"

model = wordbmc.Model("doubler")
x = model.state("x", 512)
model.init(x, model.constant(1, 512))
model.next(x, model.apply("add", x, x))
model.property("reaches_bit_9", model.apply("slice", x, 9, 9))
checker = wordbmc.Checker(model)
seen = []
assert checker.check(5, progress=seen.append).result == "pass" and seen
assert checker.check(50).trace["x"][-1] == 512 and checker.prove().result == "fail"
checker.cancel()

with ThreadPoolExecutor(2) as executor:
    many = wordbmc.check_many([EXAMPLES / "grant.aag", EXAMPLES / "fifo.sv", EXAMPLES / "absent"], executor=executor)
assert [many[0].result, many[1].result] == ["pass", "fail"] and isinstance(many[2], wordbmc.InputError)

solver = wordbmc.Solver()
x = solver.variable(1024)
solver.push()
solver.add(solver.apply("ult", solver.apply("inc", x), x))
assert solver.check(timeout=60) == "sat" and solver.value(x) == 2**1024 - 1
solver.pop()
cell = solver.apply("read", solver.variable(8, [32]), solver.variable(32))
assert solver.check(solver.apply("neq", cell, cell)) == "unsat"
