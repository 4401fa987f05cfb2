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
