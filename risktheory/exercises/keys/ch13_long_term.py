"""Keys for chapter 13. They iterate, search or integrate, where the masters use formulas."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import integrate, optimize, stats

from .. import Formula, Number, Part, key


@key(
    "13.x1",
    "Where will it settle?",
    "numeric",
    givens={
        "j": (0.04, "rate of return on the margin"),
        "i": (0.06, "rate of inflation"),
        "growth": (0.035, "real growth rate"),
        "mu": (0.72, "mean claim ratio"),
        "loading": (0.05, "safety loading"),
        "sigma": (0.045, "standard deviation of the claim ratio"),
        "start": (0.3, "solvency ratio now"),
    },
    vary=lambda rng: {
        "i": round(rng.uniform(0.05, 0.08), 3),
        "growth": round(rng.uniform(0.025, 0.045), 3),
        "loading": round(rng.uniform(0.05, 0.08), 3),
    },
    hints=[
        "Find the composite factor r first, and do not round it.",
        "In equilibrium, both the mean and the variance are the same before and after one year.",
    ],
)
def _equilibrium(
    j: float, i: float, growth: float, mu: float, loading: float, sigma: float, start: float
) -> list[Part]:
    def moments(
        years: int, r: float = (1 + j) / (1 + i) / (1 + growth), u: float = start
    ) -> tuple[float, float]:
        variance = 0.0
        for _ in range(years):
            u, variance = r * u + (1 + loading) * mu - mu, r * r * variance + sigma**2
        return u, math.sqrt(variance)

    level, spread = moments(3000)
    return [
        Number(
            "level",
            level,
            mistakes={
                "the rates compound: do not add them.": moments(3000, 1 + j - i - growth)[0],
                "the loading is a share of the risk premium, not of the volume.": level / mu,
            },
        ),
        Number(
            "spread",
            spread,
            mistakes={
                "that is the variance.": spread**2,
                "that is one year's noise, which builds up.": sigma,
            },
        ),
        Number(
            "after_ten",
            moments(10)[0],
            mistakes={
                "some of the opening margin is still there.": moments(10, u=0)[0],
                "that is after nine years.": moments(9)[0],
            },
        ),
    ]


@key(
    "13.x2",
    "The best gain",
    "formula",
    hints=[
        "Multiply the equation by d(t-1) and take means, to get the covariance of neighbours.",
        "Then take the variance of both sides. The two past terms are correlated.",
    ],
)
def _best_gain() -> list[Part]:
    def variance(r: float, a: float) -> float:
        """Return the sum of squares of the answer to one shock."""
        before, now, total = 0.0, 1.0, 0.0
        for _ in range(2000):
            before, now, total = now, r * now - a * before, total + now * now
        return total

    best = optimize.minimize_scalar(lambda a: variance(1, a), bounds=(0.1, 0.9), method="bounded").x
    return [
        Formula(
            "variance",
            variance,
            at=[(0.9, 0.0), (1.0, 0.3), (1.05, 0.6), (0.5, 0.9)],
            mistakes={
                "that is the standard deviation.": lambda r, a: math.sqrt(variance(r, a)),
                "the two past years are correlated.": lambda r, a: 1 / (1 - r * r - a * a),
            },
        ),
        Number(
            "best",
            best,
            abs=0.001,
            why="three decimal places are asked for",
            mistakes={"that is the largest gain that makes no cycle, but it is not the steadiest.": 0.25},
        ),
    ]


@key(
    "13.x3",
    "What a count of ruins is worth",
    "numeric",
    givens={
        "ruins": (34, "paths ruined"),
        "paths": (250, "paths simulated"),
        "years": (25, "horizon, in years"),
        "precision": (0.05, "standard error wanted, as a share of the estimate"),
    },
    vary=lambda rng: {"ruins": int(rng.integers(25, 70)), "years": int(rng.integers(15, 41))},
    hints=[
        "The number of ruins is binomial.",
        "To survive the whole period, a company must survive each of its years.",
    ],
)
def _counting(ruins: int, paths: int, years: int, precision: float) -> list[Part]:
    p, error = ruins / paths, stats.binom.std(paths, ruins / paths) / paths
    needed = paths * (error / (precision * p)) ** 2
    return [
        Number(
            "error",
            error,
            rel=0.003,
            why="the divisor may be N or N - 1",
            mistakes={
                "that is the Poisson approximation, which is too rough here.": math.sqrt(ruins) / paths
            },
        ),
        Number(
            "yearly",
            optimize.brentq(lambda q: stats.geom.cdf(years, q) - p, 1e-9, 0.9),
            mistakes={"that is only approximate: a company cannot be ruined twice.": p / years},
        ),
        Number(
            "needed",
            needed,
            rel=0.005,
            why="the divisor may be N or N - 1, and the answer may be rounded up",
            mistakes={
                "the error falls with the square root of the number of paths.": paths
                * error
                / (precision * p),
                "the precision is relative to the estimate.": needed * p**2,
            },
        ),
    ]


@key(
    "13.x4",
    "Certain ruin",
    "proof",
    hints=[
        "How large must one year's claims be to ruin even the richest company that is allowed?",
        "The mean of a whole number that is at least 1 is the sum of P(it exceeds T) over T = 0, 1, ...",
    ],
    rubric=[
        "Finds a positive chance of ruin in one year that holds for every year and every margin allowed.",
        "Uses independence to bound survival by a power that tends to zero.",
        "Says that with no ceiling the yearly chance has no positive lower bound.",
    ],
)
def _certain_ruin() -> list[Part]:
    def life(ceiling: float, premium: float, mean: float, std: float) -> float:
        return float(stats.geom.mean(math.erfc((ceiling + premium - mean) / std / math.sqrt(2)) / 2))

    return [
        Formula(
            "longest_mean_life",
            life,
            at=[(30.0, 105.0, 100.0, 14.0), (0.0, 100.0, 100.0, 5.0), (8.0, 45.0, 50.0, 2.0)],
            mistakes={
                "that is the chance in one year. How long does it take to come up?": lambda *x: 1 / life(*x),
                "the year's premium is there to meet the claims too.": lambda k, _, m, s: life(k, m, m, s),
            },
        )
    ]


@key(
    "13.x5",
    "Capital from one run, with interest",
    "formula",
    hints=[
        "Write u(t) in terms of u(0) and the results. One more unit of u(0) adds how much to u(t)?",
        "Find the least u(0) for each path by itself, and then sort them.",
    ],
)
def _least_capital() -> list[Part]:
    def least(
        results: Sequence[Sequence[float]], r: float, barrier: float, allowed: int, first: int = 0
    ) -> float:
        low, high = -100.0, 100.0
        for _ in range(60):
            middle = (low + high) / 2
            u = [np.full(len(results), middle)]
            for y in np.transpose(results):
                u.append(r * u[-1] + y)
            ruins = (np.array(u[1:])[first:] < barrier).any(axis=0).sum()
            low, high = (low, middle) if ruins <= allowed else (middle, high)
        return high

    rng = np.random.default_rng(13)
    cases = [((6, 5), 1.0, 0.0, 0), ((20, 8), 0.9, 0.16, 2), ((9, 12), 1.08, 0.1, 4), ((1, 3), 0.8, 0.2, 0)]
    return [
        Formula(
            "least_capital",
            least,
            at=[(rng.normal(0.01, 0.1, shape).round(3).tolist(), *rest) for shape, *rest in cases],
            abs=1e-9,
            mistakes={
                "that is right only for r = 1.": lambda y, r, barrier, allowed: least(y, 1, barrier, allowed),
                "ruin can come at any year end, not only the last.": lambda y, r, b, k: least(y, r, b, k, -1),
                "some paths are allowed to fail.": lambda y, r, barrier, allowed: least(y, r, barrier, 0),
            },
        )
    ]


@key(
    "13.x6",
    "An equalisation reserve, and its tax",
    "formula",
    hints=[
        "Take the years in turn. Find the new reserve first, and the transfer from that.",
        "What is published is the true result less what actually went into the reserve.",
    ],
)
def _equalisation() -> list[Part]:
    def books(
        results: Sequence[float], mean: float, start: float, ceiling: float, rate: float, floor: float = 0
    ) -> list[float]:
        reserve, taxed = start, 0.0
        for result in results:
            reserve += result - mean
            spilled = max(reserve - ceiling, 0) + min(reserve, 0)
            reserve -= spilled
            taxed += max(mean + spilled, floor)
        return [reserve, rate * taxed]

    return [
        Formula(
            "equalise",
            books,
            at=[
                ([12.0, 14.0, -30.0, 5.0], 2.0, 5.0, 20.0, 0.3),
                ([4.0, -3.0, 9.0], 3.0, 0.0, 0.0, 0.5),
                ([1.0, 6.0, -2.0, 8.0, 30.0, -4.0], 4.0, 10.0, 25.0, 0.25),
            ],
            mistakes={
                "a published loss earns no refund.": lambda y, m, s, top, rate: books(
                    y, m, s, top, rate, -math.inf
                ),
                "the reserve cannot pass its ceiling.": lambda y, m, s, _, rate: books(
                    y, m, s, math.inf, rate
                ),
                "tax is on the published result, not the true one.": lambda y, m, s, top, rate: [
                    books(y, m, s, top, rate)[0],
                    rate * sum(max(result, 0) for result in y),
                ],
            },
        )
    ]


@key(
    "13.x7",
    "The price of safety",
    "numeric",
    givens={
        "n": (400, "expected claims a year"),
        "loading": (0.06, "safety loading"),
        "reinsurer": (0.15, "reinsurer's loading"),
        "retention": (2.0, "retention, in mean claims"),
    },
    vary=lambda rng: {"n": 10 * int(rng.integers(20, 80)), "retention": round(rng.uniform(1.6, 3.2), 1)},
    hints=[
        "The variance of a compound Poisson total is n times the second moment of one retained claim.",
        "The boundary is a quadratic in the square root of t.",
    ],
)
def _price_of_safety(n: int, loading: float, reinsurer: float, retention: float) -> list[Part]:
    m, a2 = (k * integrate.quad(lambda z, k=k: z ** (k - 1) * math.exp(-z), 0, retention)[0] for k in (1, 2))
    drift, sigma = n * (1 + loading - (1 + reinsurer) * (1 - m) - m), math.sqrt(n * a2)
    lowest = optimize.minimize_scalar(
        lambda t: drift * t - 2.326 * sigma * math.sqrt(t), bounds=(0, 1000), method="bounded"
    )
    return [
        Number(
            "drift", drift, mistakes={"the reinsurer's loading is not the same as ours.": n * m * loading}
        ),
        Number(
            "sigma",
            sigma,
            mistakes={
                "the number of claims is random too.": math.sqrt(n * (a2 - m * m)),
                "that is before reinsurance.": math.sqrt(2 * n),
            },
        ),
        Number(
            "depth",
            -lowest.fun,
            mistakes={
                "that is the boundary after one year. It goes lower.": 2.326 * sigma - drift,
                "that is when the boundary is lowest, not how low.": lowest.x,
            },
        ),
    ]
