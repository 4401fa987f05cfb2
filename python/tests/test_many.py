import contextlib
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pytest
from distributed import Client, LocalCluster

import wordbmc


@contextlib.contextmanager
def dask():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        yield client.get_executor()


@contextlib.contextmanager
def processes():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.mark.parametrize("start", [contextlib.nullcontext, processes, dask])
def test_a_bad_model_does_not_cost_the_other_results(start, workspace):
    (workspace / "bad").write_text("1 sort bitvec 1\n2 frob 1\n")
    paths = [workspace / name for name in ["examples/fifo.btor2", "bad", "missing", "examples/grant.aag"]]

    def vanishing():
        """Each file is gone as soon as it has been handed over."""
        for path in paths:
            yield path
            path.unlink(missing_ok=True)

    with start() as executor:
        failed, bad, missing, proved = wordbmc.check_many(vanishing(), executor=executor, prove=True)
    assert failed.trace["fifo.count"][-1] == 5
    assert isinstance(bad, wordbmc.InputError) and bad.line == 2
    assert isinstance(missing, wordbmc.InputError) and missing.file == str(paths[2])
    assert proved.result == "proved"


def counters(path, frames):
    """A counter for each entry, with a property that fails in that frame, or never."""
    lines = ["sort bitvec 1", "sort bitvec 8", "zero 2"]
    for frame in frames:
        count = len(lines) + 1
        lines += ["state 2", f"init 2 {count} 3", f"inc 2 {count}", f"next 2 {count} {count + 2 if frame else 3}"]
        lines += [f"constd 2 {frame or 1}", f"eq 1 {count} {count + 4}", f"bad {count + 5}"]
    path.write_text("".join(f"{number} {line}\n" for number, line in enumerate(lines, 1)))
    return path


def verdicts(report):
    return [(found.status, found.frame) for found in report.properties]


@pytest.mark.parametrize("start", [contextlib.nullcontext, processes, dask])
def test_the_shards_of_one_model_give_one_report(start, tmp_path):
    frames = [9, None, 7, 4, None, 4, 12]
    model = counters(tmp_path / "counters.btor2", frames)
    with start() as executor:
        every = wordbmc.check(model, all=True, executor=executor, shards=3)
        first = wordbmc.check(model, executor=executor, shards=9)
        proved = wordbmc.prove(model, all=True, shortest=True, executor=executor, shards=2)
    assert verdicts(every) == [("fail", frame) if frame else ("pass", None) for frame in frames]
    assert verdicts(proved) == [("fail", frame) if frame else ("proved", None) for frame in frames]
    assert verdicts(first) == [("fail", 4) if index == 3 else ("unknown", None) for index in range(len(frames))]
    assert first.trace.witness.startswith("sat\nb3\n")


def test_a_merge_takes_each_shard_once(tmp_path):
    model = counters(tmp_path / "counters.btor2", [None, 3, None])
    one, two = (wordbmc.check(model, all=True, shard=shard) for shard in ("1/2", "2/2"))
    assert verdicts(wordbmc.merge([two, one])) == [("pass", None), ("fail", 3), ("pass", None)]
    for wrong in [[], [one], [one, one], [one, two, two], [one, wordbmc.check(model, 2, all=True, shard="2/2")]]:
        with pytest.raises(wordbmc.UsageError, match="one report of each shard"):
            wordbmc.merge(wrong)


def test_a_model_that_cannot_be_sent_is_a_wrong_call(tmp_path):
    model = wordbmc.Model.load(counters(tmp_path / "counters.btor2", [1, 2]))
    with processes() as pool, pytest.raises(wordbmc.UsageError):
        wordbmc.check(model, executor=pool)
