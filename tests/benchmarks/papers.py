"""Time the papers' models on the papers' inputs, and the pool's short cut against drawing every claim."""

import numpy as np
from timing import best_of

import risktheory as rt

seal, bohman, arata = rt.papers.seal, rt.papers.bohman, rt.papers.arata
quarters, pool, q = np.arange(4, 61, 4), bohman.Pool(), rt.dataset("us_life_1969_71").q
counts = np.tile(pool.counts, (25, 1))


def every_claim():
    rng = np.random.default_rng(1)
    for row in rng.poisson(counts):
        claims = np.concatenate([rng.exponential(mean, n) for mean, n in zip((1, 10, 100), row)])
        np.sort(np.partition(claims, -100)[-100:])


WORK = {
    "Seal: 15 capitals, rate drawn once": lambda: seal.Insurer(mixing="once").capital(quarters),
    "Seal: 15 capitals, rate drawn quarterly": lambda: seal.Insurer().capital(quarters),
    "Seal: 10,000 companies for 60 quarters": lambda: seal.Insurer().simulate([267] * 15, 10_000, rng=1),
    "Pool: 25 years' largest claims, drawing every claim": every_claim,
    "Pool: the same, largest first": lambda: bohman.largest_claims(counts, pool.sizes, rng=1),
    "Pool: 100 runs of 25 years, with premiums": lambda: pool.simulate(runs=100, rng=1).premiums(),
    "Captive: 1,000 trials of ten years": lambda: arata.Captive().simulate(1000, rng=1),
    "Black lung: 1,000 trials": lambda: arata.BlackLung(q).simulate(1000, rng=1),
}

if __name__ == "__main__":
    print("| Work | Time (ms) |\n| --- | ---: |")
    for name, work in WORK.items():
        print(f"| {name} | {1000 * best_of(work, 5):.1f} |")
