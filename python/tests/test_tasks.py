"""`run` from Python."""

import pickle

import pytest
from junitparser import Failure, JUnitXml, Skipped

import wordbmc


def test_the_package_runs_tasks_and_writes_nothing(workspace):
    folder = workspace / "examples/sby"
    before = sorted(folder.iterdir())
    report = pickle.loads(pickle.dumps(wordbmc.run(folder / "counter.sby", ["fail", "prove_pass"], jobs=1)))
    assert [(task.name, task.status, task.yosys) for task in report.tasks] == [
        ("fail", "FAIL", None),
        ("prove_pass", "PASS", None),
    ]
    assert report.as_expected and 10 in report.tasks[0].report.trace["count"]
    assert sorted(folder.iterdir()) == before
    with pytest.raises(wordbmc.UsageError, match="no task `other`"):
        wordbmc.run(folder / "counter.sby", "other")
    with pytest.raises(wordbmc.UsageError, match="`resets` does not go"):
        wordbmc.run(folder / "counter.sby", resets=["rst=1"])


def test_junit_counts_only_surprises(workspace):
    file = workspace / "examples/sby/counter.sby"

    def outcomes():
        (suite,) = JUnitXml.fromstring(wordbmc.run(file, "fail").to_junit().encode())
        return suite.failures, [type(result) for case in suite for result in case.result][:2]

    assert outcomes() == (0, [Skipped, Skipped])
    file.write_text(file.read_text().replace("faulty: expect fail", ""))
    assert outcomes() == (2, [Failure, Failure])


@pytest.mark.parametrize("name", ["timing", "modes", "scripts", "live"])
def test_yosys_as_the_reader_gives_the_same_ends(root, name):
    report = wordbmc.run(root / f"tests/tasks/{name}.sby", yosys=True)
    assert [task.name for task in report.tasks if not task.as_expected or not task.yosys] == []
