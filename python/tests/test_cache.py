"""The cache on designs in Verilog, through the package. `tests/tests/program/cache.rs` has its rules."""

import pickle
import shutil

import pytest

import wordbmc

RESET = ["rst_n=0"]


def cached(report):
    return [found.cached for found in report.properties]


@pytest.fixture
def stage(root, tmp_path):
    return shutil.copy(root / "examples/stage.sv", tmp_path / "stage.sv")


@pytest.mark.parametrize("ask", [wordbmc.check, wordbmc.prove, wordbmc.cover, wordbmc.live])
def test_each_question_keeps_its_verdicts_when_names_and_lines_change(ask, stage, tmp_path):
    design = wordbmc.Verilog(stage, defines={"FIXED": 1})
    first = ask(design, resets=RESET, cache=tmp_path / "cache")
    stage.write_text("// Two new lines\n\n" + stage.read_text().replace("out_valid", "has_word"))
    second = ask(design, resets=RESET, cache=tmp_path / "cache")
    assert not any(cached(first)) and all(cached(second))
    assert [(p.status, p.frame, p.vacuous) for p in second.properties] == [
        (p.status, p.frame, p.vacuous) for p in first.properties
    ]
    assert pickle.loads(pickle.dumps(second)).reuse == second.reuse


def test_a_fault_that_comes_back_is_found_on_its_old_path(stage, tmp_path):
    options = {"resets": RESET, "cache": tmp_path / "cache", "all": True, "jobs": 1}
    assert wordbmc.prove(wordbmc.Verilog(stage), **options).result == "fail"
    assert wordbmc.prove(wordbmc.Verilog(stage, defines={"FIXED": 1}), **options).result == "proved"
    again = wordbmc.prove(wordbmc.Verilog(stage), **options)
    assert again.result == "fail" and again.reuse.paths > 0
    assert wordbmc.replay(wordbmc.Verilog(stage), again.trace.witness)


def test_two_versions_keep_their_proof(root, tmp_path):
    old, new = (root / f"examples/equiv/{name}.sv" for name in ("old", "new"))
    reports = [wordbmc.equiv(old, new, cache=tmp_path) for _ in range(2)]
    assert reports[0].result == reports[1].result
    assert [any(cached(report)) for report in reports] == [False, True]


def test_the_tasks_of_a_file_share_one_folder(workspace):
    runs = [wordbmc.run(workspace / "examples/sby/counter.sby", cache=workspace / "cache") for _ in range(2)]
    assert [task.status for task in runs[0].tasks] == [task.status for task in runs[1].tasks]
    assert all(any(cached(task.report)) for task in runs[1].tasks)


def test_a_report_without_a_cache_says_so(root):
    report = wordbmc.check(root / "examples/fifo.btor2")
    assert report.reuse is None and not any(cached(report))
