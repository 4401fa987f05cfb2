import json
import os
import pickle
import signal
import threading
from dataclasses import asdict

import pytest

import wordbmc

ENDLESS = 10**9


def test_a_report_has_the_fields_of_the_json_report(fifo):
    report = wordbmc.check(fifo, bound=6, all=True)
    document = json.loads(report.to_json())
    assert (report.result, report.bound, report.format) == ("fail", 6, 1)
    assert all(hasattr(report, key) for key in document)
    assert asdict(report.stats) == document["stats"]
    assert [(p.name, p.status, p.frame, p.checked) for p in report.properties] == [
        ("overflow", "fail", 5, 4),
        ("count_drifts", "pass", None, 6),
    ]


def test_a_trace_holds_integers_and_replays(fifo):
    trace = wordbmc.check(fifo).trace
    assert trace["fifo.count"] == [0, 1, 2, 3, 4, 5]
    assert trace["fifo.cells"][2][1] == trace["data"][1]
    assert wordbmc.replay(fifo, trace.witness) == [trace]
    with pytest.raises(wordbmc.ReplayError):
        wordbmc.replay(fifo, "sat\nb0\n@0\n.\n")


def test_reports_pickle(fifo):
    report = wordbmc.check(fifo)
    copy = pickle.loads(pickle.dumps(report))
    assert copy == report
    assert (copy.trace.vcd, copy.to_junit()) == (report.trace.vcd, report.to_junit())


def test_a_stored_pickle_opens_whole(root):
    report = pickle.loads((root / "tests/stored/format-1/memory.pickle").read_bytes())
    assert (report.result, report.properties[0].frame, report.trace["memory"][1][3]) == ("fail", 1, 9)
    assert wordbmc.replay(root / "tests/stored/format-1/memory.btor2", report.trace.witness) == [report.trace]


def test_stored_pickles_keep_their_certificate_and_lasso(root):
    stored = root / "tests/stored/release-2"
    proof, lasso = pickle.loads((stored / "ring.pickle").read_bytes())
    wordbmc.certify(stored / "ring.btor2", proof.certificate)
    assert (lasso.properties[0].loop, lasso.trace["token"]) == (0, [1, 2, 4])
    assert wordbmc.replay(stored / "ring.btor2", lasso.trace.witness) == [lasso.trace]


def test_a_built_model_is_deepened_with_progress():
    model = wordbmc.Model("down")
    count = model.state("count", 300)
    model.init(count, model.constant(2, 300))
    model.next(count, model.apply("dec", count))
    model.property("negative", model.apply("slice", count, 299, 299))
    checker, seen = wordbmc.Checker(model), []
    assert checker.check(1, progress=lambda now: seen.append(now.checked)).result == "pass"
    assert seen == [0, 1]
    assert checker.check(9).trace["count"] == [2, 1, 0, 2**300 - 1]


def test_errors_are_exceptions(tmp_path, fifo):
    (tmp_path / "bad").write_text("1 sort bitvec 1\n2 frob 1\n")
    with pytest.raises(wordbmc.InputError, match=r"bad:2: .*frob") as caught:
        wordbmc.check(tmp_path / "bad")
    assert pickle.loads(pickle.dumps(caught.value)).line == 2
    model, other = wordbmc.Model(), wordbmc.Model()
    for call in [
        lambda: wordbmc.check(fifo, engine="fast"),
        lambda: wordbmc.check(fifo, depth=3),
        lambda: wordbmc.check(fifo, -1),
        lambda: wordbmc.check(fifo, properties=["missing"]),
        lambda: model.constant(16, 4),
        lambda: model.constant(-9, 4),
        lambda: model.apply("add", model.input("a", 4), 1),
        lambda: model.assume(other.input("b", 1)),
    ]:
        with pytest.raises(wordbmc.UsageError):
            call()


def test_another_thread_runs_and_cancels(endless):
    checker = wordbmc.Checker(endless)
    threading.Timer(0.1, checker.cancel).start()
    assert checker.check(ENDLESS).stopped == "interrupt"
    assert checker.check(3).result == "pass"


def hard_query():
    solver = wordbmc.Solver()
    x, y = solver.variable(64), solver.variable(64)
    product = solver.apply("mul", solver.apply("udiv", x, y), y)
    solver.add(solver.apply("neq", solver.apply("add", product, solver.apply("urem", x, y)), x))
    return solver


def test_ctrl_c_ends_a_check_and_a_query(endless):
    # A job that was started in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    solver = hard_query()
    for work in [lambda: wordbmc.check(endless, ENDLESS), lambda: solver.check(timeout=60)]:
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            work()


def test_the_solver():
    solver = wordbmc.Solver(engine="mcsat")
    x, memory = solver.variable(1024), solver.variable(8, [1024])
    solver.add(solver.apply("eq", solver.apply("read", memory, x), solver.constant(-1, 8)))
    solver.push()
    solver.add(solver.apply("ult", solver.apply("inc", x), x))
    assert solver.check() == "sat"
    assert (solver.value(x), solver.value(memory)[2**1024 - 1]) == (2**1024 - 1, 255)
    is_zero = solver.apply("eq", x, solver.constant(0, 1024))
    assert solver.check(is_zero) == "unsat"
    solver.pop()
    assert solver.check(is_zero) == "sat"
    assert hard_query().check(timeout=0.1) == "unknown"


def test_first_frames_can_be_skipped(fifo):
    report = wordbmc.check(fifo, first_frame=7)
    assert (report.first_frame, report.properties[0].frame) == (7, 7)
    with pytest.raises(wordbmc.UsageError):
        wordbmc.check(fifo, first_frame=-1)


def test_a_proof_has_a_certificate_that_fits_only_its_model(root, fifo):
    grant = root / "examples/grant.aag"
    report = wordbmc.prove(grant, strategies=["ic3"])
    assert (report.result, report.bound, report.properties[0].strategy) == ("proved", None, "ic3")
    wordbmc.certify(grant, pickle.loads(pickle.dumps(report)).certificate)
    with pytest.raises(wordbmc.CertificateError):
        wordbmc.certify(fifo, report.certificate)
    failed = wordbmc.prove(fifo, shortest=True)
    assert (failed.properties[0].frame, failed.properties[0].shortest, failed.certificate) == (5, True, None)


def test_a_certificate_after_a_reset_fits_only_with_that_reset(root):
    design = wordbmc.Verilog(root / "examples/stage.sv", defines={"FIXED": 1}).load()
    report = wordbmc.prove(design, resets=["rst_n=0:2"])
    wordbmc.certify(design, report.certificate, resets=["rst_n=0:2"])
    with pytest.raises(wordbmc.CertificateError):
        wordbmc.certify(design, report.certificate)


def test_ctrl_c_ends_the_check_of_a_certificate():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # To see that nothing fails, one has to show that the prime 2^127 - 1 has no factors.
    lines = ["sort bitvec 1", "sort bitvec 120", "sort bitvec 240", "input 2", "input 2"]
    lines += ["uext 3 4 120", "uext 3 5 120", "mul 3 6 7", f"constd 3 {2**127 - 1}", "eq 1 8 9", "bad 10"]
    text = "".join(f"{number} {line}\n" for number, line in enumerate(lines, 1))
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        wordbmc.certify(wordbmc.Model.from_bytes(text.encode()), text)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_what_has_lost_its_threads_in_a_fork_raises(fifo):
    solver, used, unused = wordbmc.Solver(), wordbmc.Checker(fifo), wordbmc.Checker(fifo)
    used.check(1)
    if (child := os.fork()) == 0:
        try:
            for call in (solver.check, used.check):
                with pytest.raises(wordbmc.UsageError, match="fork"):
                    call()
            os._exit(int((unused.check().result, wordbmc.Solver().check()) != ("fail", "sat")))
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0 and solver.check() == "sat"
