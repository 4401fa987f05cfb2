"""Many short runs in one process, on more jobs than there are cores, with limits that land at any moment."""

import os
import random
import threading
import time

import pytest

import wordbmc

RUNS = int(os.environ.get("WORDBMC_RUNS", "3000"))
BOUND = 12
TASKS = "/proc/self/task"


@pytest.fixture
def cases(root):
    """Each is a model, a question, and the first failing frame of each property."""
    names = ["examples/fifo.btor2", "examples/grant.aag", "examples/wide/journal.btor2"]
    fifo, grant, journal = (wordbmc.Model.load(root / name) for name in names)
    ring = wordbmc.Model.load(root / "tests/stored/release-2/ring.btor2")
    return [
        (fifo, "safety", [5, None]),
        (fifo, "cover", [5, None]),
        (grant, "safety", [None]),
        (journal, "safety", [None]),
        (ring, "live", [2]),
    ]


def moment(rng):
    return rng.random() * 0.02 / 2 ** rng.randrange(8)


def run(checker, bound):
    return checker.prove() if bound is None else checker.check(bound)


def assert_true_so_far(report, frames):
    for found, frame in zip(report.properties, frames, strict=True):
        if found.status == "unknown" or found.shortest is False:
            assert report.stopped and (frame is None or found.checked is None or found.checked < frame)
        else:
            assert found.frame == frame


def stress(rng, model, question, frames):
    options = {
        "question": question,
        "all": True,
        "shortest": True,
        "jobs": rng.randint(1, 8),
        "seed": rng.randrange(99),
    }
    bound = rng.choice([BOUND, None])
    if rng.random() < 0.5:
        checker = wordbmc.Checker(model, timeout=moment(rng), **options)
        reports = [run(checker, bound) for _ in range(3)]
    else:
        checker = wordbmc.Checker(model, timeout=60, **options)
        timer = threading.Timer(moment(rng), checker.cancel)
        timer.start()
        reports = [run(checker, bound)]
        timer.join()
        # If the cancelling came late, it stops the second call.
        reports += [run(checker, bound), run(checker, bound)]
        assert reports[-1].stopped is None
    for report in reports:
        assert_true_so_far(report, frames)
    settled = [{p.index for p in report.properties if p.status != "unknown"} for report in reports]
    assert settled[0] <= settled[1] <= settled[2]
    return sum(report.stopped is not None for report in reports)


@pytest.mark.skipif(not os.path.isdir(TASKS), reason="the system does not list threads")
def test_no_run_hangs_loses_a_finding_or_leaves_a_thread(cases):
    before = set(os.listdir(TASKS))
    stopped = sum(stress(random.Random(seed), *cases[seed % len(cases)]) for seed in range(RUNS))
    assert stopped > RUNS / 5
    deadline = time.monotonic() + 60
    # A listing ends early at a thread that exits, so one that shows none counts only if the next does too.
    while left := set(os.listdir(TASKS)) - before or set(os.listdir(TASKS)) - before:
        assert time.monotonic() < deadline, left
        time.sleep(0.01)
