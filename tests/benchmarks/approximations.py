"""The approximations beside scipy's shifted gamma law: python tests/benchmarks/approximations.py"""

import numpy as np
from scipy import stats
from timing import best_of

from risktheory.maths.approximations import METHODS, approximate

DRAWS = 1_000_000
x = np.linspace(100, 150, DRAWS)


def row(name, make, draw):
    law = make()
    quantile = best_of(lambda: make().ppf(0.99), repeats=50)
    tail, sample = best_of(lambda: law.sf(x)), best_of(lambda: draw(law))
    print(f"| {name} | {quantile * 1e6:.0f} | {tail * 1e3:.0f} | {sample * 1e3:.0f} |")


print("| Law | Moments to 99% quantile, µs | A million tail probabilities, ms | A million draws, ms |")
print("| --- | ---: | ---: | ---: |")
for method in METHODS:
    row(
        f"`{method}`",
        lambda method=method: approximate(method, 100, 10, 0.5, warn=False),
        lambda law: law.rvs(DRAWS, rng=1),
    )
row(
    "`scipy.stats.pearson3`",
    lambda: stats.pearson3(0.5, 100, 10),
    lambda law: law.rvs(DRAWS, random_state=np.random.default_rng(1)),
)
