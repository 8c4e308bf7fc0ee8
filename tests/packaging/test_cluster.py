"""A check of the `cluster` extra that is quick enough for .ci/floors.py."""

import operator

from distributed import LocalCluster

from voicezoo.training import Run


def test_a_run_maps_over_a_cluster():
    settings = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1"}
    with (
        LocalCluster(n_workers=1, dashboard_address=None, **settings) as cluster,
        Run.on_workers(1, cluster.scheduler_address) as run,
    ):
        assert list(run.map(operator.mul, 3, range(40))) == list(range(0, 120, 3))
