"""The reference company against the cost of drawing its random numbers."""

import tracemalloc
from collections import Counter
from functools import partial
from unittest import mock

import numpy as np
from timing import best_of

import risktheory as rt


def draws_of(work):
    """Return how often `work` makes each call on a generator, as {(method, arguments): times}."""
    calls = Counter()

    class Counting(np.random.Generator):
        def standard_normal(self, size):
            calls["standard_normal", (size,)] += 1
            return super().standard_normal(size)

        def standard_exponential(self, size):
            calls["standard_exponential", (size,)] += 1
            return super().standard_exponential(size)

        def standard_gamma(self, shape, size):
            calls["standard_gamma", (shape, size)] += 1
            return super().standard_gamma(shape, size)

    def make(seed=None):
        return seed if isinstance(seed, Counting) else Counting(np.random.PCG64(seed))

    with mock.patch("numpy.random.default_rng", make):
        work()
    return calls


def draw(calls):
    rng = np.random.default_rng(1)
    for (method, arguments), times in calls.items():
        for _ in range(times):
            getattr(rng, method)(*arguments)


def simulate(company, paths):
    return company.simulate(30, paths, rng=1).ruin()


if __name__ == "__main__":
    print("| Retention | Paths | Company, ms | Draws a path-year | Draws, ms | Ratio | Peak MB |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for retention, paths in [(1000, 10_000), (1000, 100_000), (10_000, 10_000)]:
        work = partial(simulate, rt.company.reference(retention=retention), paths)
        calls = draws_of(work)
        each = sum(np.prod(arguments[-1]) * times for (_, arguments), times in calls.items()) / 30 / paths
        repeats = 7 if paths < 100_000 else 2
        ours, floor = best_of(work, repeats), best_of(partial(draw, calls), repeats)
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        case = f"£{retention // 1000} million | {paths:,}"
        times = f"{ours * 1e3:.0f} | {each:.1f} | {floor * 1e3:.0f} | {ours / floor:.2f}"
        print(f"| {case} | {times} | {peak:.0f} |")
