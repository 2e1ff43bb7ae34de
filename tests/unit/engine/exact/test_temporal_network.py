import random
from itertools import product

import reknit
from reknit._events.situation import Situation
from reknit._exact.temporal_network import TemporalNetwork
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
from reknit._repair.posing import pose
from reknit._support.constants import NEVER
from tests.support.builders import plant, task


def test_ifpc_keeps_the_distances_that_floyd_and_warshall_compute():
    rng = random.Random(2)
    schedule = plant([task(f"A{i}", 1, "M") for i in range(5)])
    problem, nodes = pose(Plant(schedule, Tables(schedule)), Situation(schedule), reknit.Options()), range(6)
    for _ in range(60):
        network, exact = (
            TemporalNetwork(problem, list(range(5))),
            {(i, j): 0 if i == j else float("inf") for i, j in product(nodes, nodes)},
        )
        for _ in range(14):
            (i, j), weight = rng.sample(nodes, 2), rng.randint(-6, 12)
            trial = exact | {(i, j): min(exact[i, j], weight)}
            for k, a, b in product(nodes, nodes, nodes):
                trial[a, b] = min(trial[a, b], trial[a, k] + trial[k, b])
            consistent = all(trial[a, a] >= 0 for a in nodes)
            assert network.add(i, j, weight) == consistent
            exact = trial if consistent else exact
            assert {pair: network.distance(*pair) for pair in exact} == {
                pair: min(d, NEVER) for pair, d in exact.items()
            }
