"""Keys for our exercises on ruin. Where a master calls the package, its key does not, and the other way."""

import math
from typing import Any

import numpy as np
from scipy import stats

from ...maths import ruin
from ...maths.sizes import Exponential, Gamma
from .. import Formula, Number, Part, Program, key


@key(
    "6.x6",
    "Capital for exponential claims",
    "formula",
    hints=[
        "Set the formula for psi(u) equal to eps, and take logarithms.",
        "What is psi(0)? It may be small enough already.",
    ],
)
def _exponential_capital() -> list[Part]:
    def solved(m: float, loading: float, eps: float) -> float:
        return m * (1 + loading) / loading * math.log(1 / (eps * (1 + loading)))

    return [
        Formula(
            "capital",
            lambda m, loading, eps: ruin.required_capital(Exponential(m), 1, (1 + loading) * m, eps),
            at=[(1.0, 0.1, 0.01), (250.0, 0.5, 0.001), (3.0, 4.0, 0.3)],
            rel=1e-4,
            why="the key finds the capital numerically",
            mistakes={
                "right unless the loading alone is enough. Capital cannot be negative.": solved,
                "that is what Lundberg's bound asks for. The exact formula has a factor in front.": (
                    lambda m, loading, eps: -m * (1 + loading) / loading * math.log(eps)
                ),
            },
        )
    ]


@key(
    "6.x7",
    "Lundberg's coefficient by hand",
    "numeric",
    givens={
        "m": (4.0, "mean claim"),
        "loading": (0.25, "safety loading"),
        "eps": (0.005, "probability of ruin allowed"),
    },
    vary=lambda rng: {"m": round(rng.uniform(2, 9), 1), "loading": round(rng.uniform(0.1, 0.5), 2)},
    hints=[
        "Each half of a claim has E exp(R Z) = 1 / (1 - R m / 2), and the halves are independent.",
        "Put x = R m / 2, clear the fraction and divide by x. Only one root of the quadratic is below 1.",
    ],
)
def _coefficient(m: float, loading: float, eps: float) -> list[Part]:
    R = ruin.lundberg_coefficient(Gamma(2, 2 / m), 1, (1 + loading) * m)
    return [
        Number(
            "R",
            R,
            mistakes={
                "that is the short cut from two moments. Solve the equation itself.": 4 * loading / (3 * m),
                "that is for exponential claims.": loading / (1 + loading) / m,
                "E exp(R Z) is infinite at that root.": (3 + 4 * loading) / (1 + loading) / m - R,
            },
        ),
        Number("capital", -math.log(eps) / R, mistakes={"use natural logarithms.": -math.log10(eps) / R}),
    ]


@key(
    "6.x8",
    "Simulating ruin",
    "program",
    hints=[
        "The gaps between claims are exponential. The surplus can go negative only at a claim.",
        "Keep drawing until every path has passed the horizon, and ignore the claims that come after it.",
    ],
)
def _simulation() -> list[Part]:
    at = [(2.0, 1.1, 5.0, 20_000, 1), (0.0, 2.0, 0.5, 20_000, 2), (8.0, 0.9, 30.0, 5000, 3)]

    def exact(u: float, c: float, T: float, period: float | None = None) -> Any:
        return ruin.ruin_probability(Exponential(1), 1, c, u, T, period=period)

    def fault(shares: list[Any]) -> str | None:
        for share, (u, c, T, paths, _) in zip(shares, at):
            low, high = stats.binom.interval(1 - 1e-7, paths, exact(u, c, T))
            if float(share) * paths < low:
                return "too few paths are ruined. Test the surplus after every claim up to the horizon."
            if float(share) * paths > high:
                return "too many paths are ruined. Return a share, and count no claim after the horizon."
        return None

    return [
        Program(
            "ruined_share",
            fault,
            at=at,
            mistakes={
                "a path that recovers has still been ruined.": lambda u, c, T, *_: exact(u, c, T, period=T),
                "that is the chance of ruin at any time, not by T.": lambda u, c, T, *_: exact(
                    u, c, math.inf
                ),
            },
        )
    ]


@key(
    "6.x9",
    "Is the reinsurance worth its price?",
    "numeric",
    givens={
        "alpha": (2.5, "Pareto shape"),
        "loading": (0.2, "the insurer's safety loading"),
        "reinsurer_loading": (0.8, "the reinsurer's loading"),
        "M": (10, "retention"),
        "capitals": ([5, 80], "two starting capitals"),
    },
    vary=lambda rng: {
        "alpha": round(rng.uniform(2.3, 3), 2),
        "loading": round(rng.uniform(0.17, 0.25), 2),
        "M": int(rng.integers(7, 14)),
    },
    hints=[
        "The net income is the gross premium less what the reinsurer charges.",
        "The reinsurer expects to pay size.stop_loss(M) on a claim. Take one claim a year: the rate cancels.",
    ],
)
def _reinsurance(alpha: float, loading: float, reinsurer_loading: float, M: int, capitals: Any) -> list[Part]:
    def psi(limit: float, income: float) -> Any:
        """Solve the renewal equation by steps, with psi linear in each."""
        x = np.arange(10 * max(capitals) + 1) / 10
        above = ((1 + np.minimum(x, limit) / (alpha - 1)) ** (1 - alpha) - ceded(limit)) / income
        drops, found = -np.diff(above), above.copy()
        for k in range(1, x.size):
            earlier = drops[:k] @ found[k - 1 :: -1] + drops[1:k] @ found[k - 1 : 0 : -1]
            found[k] = (above[k] + earlier / 2) / (1 - drops[0] / 2)
        return found[10 * capitals]

    def ceded(limit: float) -> float:
        return float((1 + limit / (alpha - 1)) ** (1 - alpha))

    why = "the key solves the renewal equation on a coarse grid"
    return [
        Number(
            "gross",
            psi(math.inf, 1 + loading),
            rel=0.02,
            why=why,
            mistakes={
                "that is ruin for exponential claims.": np.exp(-capitals * loading / (1 + loading))
                / (1 + loading)
            },
        ),
        Number(
            "net",
            psi(M, 1 + loading - (1 + reinsurer_loading) * ceded(M)),
            rel=0.02,
            why=why,
            mistakes={
                "the reinsurance must be paid for.": psi(M, 1 + loading),
                "the reinsurer has a loading of its own.": psi(M, (1 + loading) * (1 - ceded(M))),
            },
        ),
    ]
