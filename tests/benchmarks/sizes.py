"""Time the claim size laws beside the same laws in scipy.stats. Prints a Markdown table."""

from functools import partial

import numpy as np
from scipy import stats
from timing import best_of

from risktheory.maths.sizes import Empirical, Gamma, LogNormal, Pareto, as_claim_size, fire_claims

GRID, DRAWS = np.linspace(0, 2000, 2**16), 100_000


def row(name, ours, theirs):
    """Return one line of the table, in milliseconds."""
    work = [
        partial(ours.sf, GRID),
        theirs and partial(theirs.sf, GRID),
        partial(ours.stop_loss, GRID),
        partial(ours.rvs, DRAWS, rng=1),
        theirs and partial(theirs.rvs, size=DRAWS, random_state=np.random.default_rng(1)),
    ]
    return f"| {name} | " + " | ".join(f"{1000 * best_of(w, 5):.2f}" if w else "" for w in work) + " |"


if __name__ == "__main__":
    table = Empirical(np.ceil(LogNormal(5, 1).rvs(1000, rng=1)))
    weibull = stats.weibull_min(0.6, scale=10)
    print("| Law | `sf` | scipy's `sf` | `stop_loss` | `rvs` | scipy's `rvs` |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    print(row("Gamma", Gamma(2, 0.1), stats.gamma(2, scale=10)))
    print(row("Log-normal", LogNormal(0, 1.5), stats.lognorm(1.5)))
    print(row("Pareto", Pareto(1.5, 10), stats.lomax(1.5, scale=10)))
    print(row(f"Table of {table.values.size} sizes", table, stats.rv_discrete(values=table.atoms())))
    print(row("Fire claims", fire_claims(), None))
    print(row("Weibull, wrapped", as_claim_size(weibull), weibull))
