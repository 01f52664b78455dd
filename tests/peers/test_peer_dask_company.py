"""The company simulator on other processes: a pool, and a local Dask cluster that loses a worker."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import risktheory as rt

# The peer's own warnings are not ours to mend.
pytestmark = pytest.mark.filterwarnings("ignore")


def test_a_process_pool_gives_the_same_numbers():
    company = rt.company.reference()
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        shared = company.simulate(3, 25_000, rng=1, executor=pool)
    np.testing.assert_array_equal(shared.margin, company.simulate(3, 25_000, rng=1).margin)


def test_a_cluster_gives_the_same_numbers_even_if_a_worker_dies(tmp_path):
    distributed = pytest.importorskip("distributed")
    company, note = rt.company.reference(), tmp_path / "died"
    alone = company.simulate(6, 60_000, rng=1)
    local = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        shared = company.simulate(6, 60_000, rng=1, executor=client.get_executor())
        np.testing.assert_array_equal(shared.margin, alone.margin)

        doomed = min(client.run(os.getpid).values())

        def die_in_year_three(now):
            if os.getpid() == doomed and now.t == 3:
                note.touch()
                os.kill(doomed, 9)
            return 0

        fragile = company.replace(extra_expenses=die_in_year_three)
        survived = fragile.simulate(6, 60_000, rng=1, executor=client.get_executor())
    assert note.exists()
    np.testing.assert_array_equal(survived.margin, alone.margin)
    np.testing.assert_array_equal(survived.lines["fire"].paid, alone.paid)
