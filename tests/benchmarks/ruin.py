"""Ruin at 1,000 capitals, against the `aggregate` package if it is installed."""

import importlib.util
import math
from functools import partial

import numpy as np
from scipy import linalg
from timing import best_of

from risktheory.maths.ruin import ruin_probability
from risktheory.maths.sizes import Exponential, Gamma, LogNormal, Pareto, fire_claims

LOADING = 0.1


def erlang(u, stages):
    """Return psi for claims that are the sum of `stages` unit exponentials: the phase-type formula."""
    start = np.full(stages, 1 / stages / (1 + LOADING))
    rates = np.eye(stages, k=1) - np.eye(stages)
    rates[-1] += start
    return np.array([start @ linalg.expm(rates * x).sum(axis=1) for x in u])


def peer(program, u):
    """Return `aggregate`'s answer on 65,536 points, and the time with and without building the law."""
    from aggregate import build

    def solve(law):
        psi = law.cramer_lundberg(LOADING)[0]
        return np.interp(u, psi.index, psi.to_numpy())

    def whole():
        return solve(build(f"agg Claims 1 claim sev {program} poisson", bs=1 / 128, log2=16))

    law = build(f"agg Claims 1 claim sev {program} poisson", bs=1 / 128, log2=16)
    return whole(), best_of(whole), best_of(lambda: solve(law))


def main():
    print(
        "| Claims | Ours, ms | Our worst error | `aggregate`, ms | Of which ruin | Its worst error | Ratio |"
    )
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for name, size, program, stages, top in [
        ("exponential", Exponential(1), "1 * expon", 1, 150),
        ("gamma, shape 2", Gamma(2, 1), "1 * gamma 2", 2, 220),
        ("lognormal", LogNormal(0, 1), "1 * lognorm 1", None, 300),
    ]:
        u = np.linspace(0, top, 1000)
        ours = partial(ruin_probability, size, 1, (1 + LOADING) * size.mean(), u)
        truth, seconds = erlang(u, stages) if stages else ours(), best_of(ours, 25)
        error = f"{np.abs(ours() / truth - 1).max():.0e}" if stages else "taken as true"
        row = f"| {name} | {1000 * seconds:.1f} | {error} |"
        if importlib.util.find_spec("aggregate"):
            theirs, whole, part = peer(program, u)
            row += f" {1000 * whole:.0f} | {1000 * part:.0f} | {np.abs(theirs / truth - 1).max():.1%} |"
            row += f" {whole / seconds:.1f} |"
        print(row)

    print("\n| Claims | Claims a year | Largest capital | All time, ms | 10 years | 10 year ends |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, size, rate, top in [
        ("exponential", Exponential(1), 1, 30),
        ("Pareto, shape 1.5", Pareto(1.5, 0, 1), 100, 10_000),
        ("fire claims, retention 1000", fire_claims().capped(1000), 10_000, 10_000),
    ]:
        ours = partial(
            ruin_probability, size, rate, (1 + LOADING) * rate * size.mean(), np.linspace(0, top, 1000)
        )
        times = [best_of(partial(ours, T, period=p), 3) for T, p in [(math.inf, None), (10, None), (10, 1)]]
        print(f"| {name} | {rate:,} | {top:,} | " + " | ".join(f"{1000 * t:.0f}" for t in times) + " |")


if __name__ == "__main__":
    main()
