"""Time Wilkie's model against the drawing of its normal numbers: python tests/benchmarks/economy.py"""

import tracemalloc

import numpy as np
from timing import best_of

import risktheory as rt

YEARS = 50


def row(label, series, paths, use):
    def simulate():
        return use(rt.Wilkie().simulate(YEARS, paths, rng=1))

    def draw():
        return np.random.default_rng(1).standard_normal((series, YEARS, paths))

    # Taking turns keeps the ratio fair when the machine's load changes.
    model, normals = np.min([(best_of(simulate, 3), best_of(draw, 3)) for _ in range(3)], axis=0)
    tracemalloc.start()
    simulate()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    times = f"{model * 1000:.0f} | {normals * 1000:.0f} | {model / normals:.2f}"
    print(f"| {label} | {paths:,} | {times} | {peak / 1e6:.0f} |")


if __name__ == "__main__":
    print("| Series | Paths | Model, ms | Its normal numbers, ms | Ratio | Peak memory, MB |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for paths in (10_000, 100_000):
        row("prices, shares, Consols", 4, paths, lambda economy: economy.share_index)
        row("the same and property", 6, paths, lambda economy: economy.property_index)
