"""Keys for section 6.3. They differentiate and search numerically, where the masters use calculus."""

import functools
import math

import numpy as np
from scipy import optimize, special, stats

from ...maths.capital import distribution_free, max_retention
from ...maths.counts import Poisson
from ...maths.sizes import ClaimSize, Exponential, Pareto, fire_claims
from ...maths.treaties import inflated
from .. import Formula, Number, Part, key

Y = (2.33, "normal quantile for the level of security")
N = (10_000, "expected claims")
LOADING = (0.04, "safety loading")


@functools.cache
def _fire() -> ClaimSize:
    return inflated(fire_claims(), 0.001)


def _steps(M: float, n: float, loading: float, y: float) -> tuple[float, float]:
    """Return the rises in profit and in capital when the retention goes up a little."""
    ends = M * np.array([1 - 1e-6, 1 + 1e-6])
    profit = loading * n * np.diff(_fire().limited_moment(ends))[0]
    return profit, y * np.diff(np.sqrt(n * _fire().limited_moment(ends, 2)))[0] - profit


@key(
    "6.3.1",
    "The slope of capital against retention",
    "proof",
    hints=[
        "Write E min(Z, M)^k as an integral of the survival function from 0 to M.",
        "Then apply the chain rule to y sqrt(n a_2(M)) - loading n a_1(M).",
    ],
    rubric=["Derives the slope of a_k(M).", "Applies the chain rule and takes out the common factor."],
)
def _slope() -> list[Part]:
    def moment_slope(k: int, M: float, S: float) -> float:
        law = Exponential(-M / math.log1p(-S))
        return float(np.diff(law.limited_moment([M * (1 - 1e-5), M * (1 + 1e-5)], k))[0] / (2e-5 * M))

    return [
        Formula(
            "moment_slope",
            moment_slope,
            at=[(1, 2.0, 0.3), (2, 5.0, 0.9), (3, 0.4, 0.6), (2, 1.0, 0.01)],
            mistakes={
                "which claims cost more when M rises?": lambda k, M, S: k * M ** (k - 1) * S,
                "the power of M must be differentiated too.": lambda k, M, S: M**k * (1 - S),
            },
        )
    ]


@key(
    "6.3.2",
    "When keeping more needs less",
    "formula",
    hints=["When M is tiny, nearly every claim exceeds it. What is a_2(M) then?"],
)
def _first_slope() -> list[Part]:
    def least_loading(n: float, y: float) -> float:
        tiny = Exponential(1).capped(1e-9)
        return y * math.sqrt(n * tiny.moment(2)) / (n * tiny.mean())

    return [
        Formula(
            "least_loading",
            least_loading,
            at=[(100, 2.33), (10_000, 3.0), (7, 1.6)],
            mistakes={
                "the loading term has n, and the risk term only its root.": lambda n, y: y / n,
                "a larger portfolio should need less loading, not more.": lambda n, y: y * math.sqrt(n),
            },
        )
    ]


@key(
    "6.3.3",
    "The shape of capital against retention",
    "discussion",
    hints=[
        "The sign of the slope depends on M only through a_2(M) / M². Which way does that move?",
        "For the uniform law, integrate 2 z (1 - z) from 0 to M. Remember that M stays between 0 and 1.",
    ],
    rubric=[
        "Shows that a_2(M) / M² falls from 1, so that the slope changes sign once at most, from - to +.",
        "Separates three cases: always rising, a dip and then a rise, and falling to the largest claim.",
    ],
)
def _shape() -> list[Part]:
    def least_at(n: float, loading: float, y: float) -> float:
        M = np.linspace(0, 1, 20_001)
        a1, a2 = (np.r_[0, np.cumsum(np.diff(M**k) * (1 - (M[1:] + M[:-1]) / 2))] for k in (1, 2))
        return float(M[np.argmin(y * np.sqrt(n * a2) - loading * n * a1)])

    return [
        Formula(
            "least_at",
            least_at,
            at=[(100, 0.1, 2.33), (100, 0.3, 2.33), (900, 0.12, 3.0), (10_000, 0.2, 2.0), (400, 0.16, 2.0)],
            abs=2e-3,
            why="a search over a grid of retentions is a fair method",
            mistakes={
                "right when there is a dip. What if that M lies outside the range of the claims?": (
                    lambda n, loading, y: 1.5 * (1 - y * y / (n * loading**2))
                ),
                "the loading can outweigh the added risk at first.": lambda n, loading, y: 0.0,
            },
        )
    ]


@key(
    "6.3.4",
    "Short cuts to the retention",
    "numeric",
    givens={"capital": (10.0, "capital at risk, £ million")},
    vary=lambda rng: {"capital": round(rng.uniform(7.5, 16), 2)},
    hints=[
        "Solve the basic equation as in the lesson, or call rt.capital.max_retention.",
        "K² is n a_2(M) / (M P): the variance without mixing, over its upper bound.",
    ],
)
def _short_cuts(capital: float) -> list[Part]:
    def shortfall(log_M: float, skewed: bool, gamma_q: float = 0.25) -> float:
        P, a2, a3 = (10_000 * _fire().limited_moment(math.exp(log_M), k) for k in (1, 2, 3))
        y, variance = -special.ndtri(0.01), a2 + (0.04 * P) ** 2
        third = a3 + 3 * a2 * P * 0.04**2 + gamma_q * (0.04 * P) ** 3
        return float(y * variance**0.5 + skewed * (y * y - 1) / 6 * third / variance - 0.04 * P - capital)

    M, normal = (math.exp(optimize.brentq(shortfall, -5, 4, (skewed,), 1e-6)) for skewed in (True, False))
    polya = math.exp(optimize.brentq(shortfall, -5, 4, (True, 0.08), 1e-6))
    net = _fire().capped(M)
    P, K = 10_000 * net.mean(), math.sqrt(net.risk_index(2) * net.mean() / M)

    def pair(K: float, sigma_q: float = 0.04) -> list[float]:
        full = optimize.brentq(
            lambda x: distribution_free(P, x, 0.04, sigma_q=sigma_q, K=K) - capital, 0, 1e3
        )
        return [full, 0.16 * capital / (K * stats.norm.isf(0.01)) ** 2]

    why = "the exact, WH and NP methods differ by a few parts in a thousand, and so does y = 2.33"
    unmixed = "(6.3.1) has a term for mixing."
    return [
        Number(
            "M",
            M,
            rel=0.015,
            why=why,
            mistakes={
                "the normal formula leaves out the skewness.": normal,
                "a Pólya count has γ_q = 2σ_q, which is too little here. See rt.capital.mixed_count.": polya,
            },
        ),
        Number("P", P, rel=0.015, why=why, mistakes={"that is the gross premium.": 10_000 * _fire().mean()}),
        Number("typical", pair(0.7), rel=0.015, why=why, mistakes={unmixed: pair(0.7, 0)}),
        Number("K", K, rel=0.015, why=why, mistakes={"that is K squared.": K * K}),
        Number("fitted", pair(K), rel=0.015, why=why, mistakes={unmixed: pair(K, 0)}),
    ]


@key(
    "6.3.5",
    "The return on a little more capital",
    "numeric",
    givens={"M": (1.0, "retention, £ million"), "n": N, "loading": LOADING, "y": Y},
    vary=lambda rng: {"M": round(rng.uniform(0.3, 3), 2), "loading": round(rng.uniform(0.03, 0.06), 3)},
    hints=[
        "Divide the slope of the expected profit by the slope of the capital.",
        "Both slopes have the factor n (1 - S(M)), which cancels.",
    ],
)
def _marginal_return(M: float, n: float, loading: float, y: float) -> list[Part]:
    profit, capital = _steps(M, n, loading, y)
    whole = loading * n * _fire().limited_moment(M)
    return [
        Number(
            "i",
            profit / capital,
            rel=0.005,
            why="three figures are enough for a rate of return",
            mistakes={
                "the extra loading itself lowers the capital that is needed.": profit / (capital + profit),
                "that is the return on all the capital, not on the last pound.": (
                    whole / (y * math.sqrt(n * _fire().limited_moment(M, 2)) - whole)
                ),
            },
        )
    ]


@key(
    "6.3.6",
    "When more capital stops paying",
    "numeric",
    givens={"target": (0.05, "least acceptable return"), "n": N, "loading": LOADING, "y": Y},
    vary=lambda rng: {
        "target": round(rng.uniform(0.03, 0.1), 3),
        "loading": round(rng.uniform(0.035, 0.06), 3),
    },
    hints=[
        "The return depends on M only through a_2(M) / M².",
        "The return has a pole where the slope of the capital is zero. Keep your root finder above it.",
    ],
)
def _return_falls(target: float, n: float, loading: float, y: float) -> list[Part]:
    def where(weight: float) -> float:
        """Return the retention at which the rise in capital is `weight` times the rise in profit."""
        return float(optimize.brentq(lambda M: 1 / np.divide(*_steps(M, n, loading, y)) - weight, 1e-5, 90))

    why = "three figures are enough for a retention"
    return [
        Number(
            "lowest",
            where(0),
            rel=0.005,
            why=why,
            mistakes={"the capital has a dip: see exercise 6.3.3.": 0},
        ),
        Number(
            "retention",
            where(1 / target),
            rel=0.005,
            why=why,
            mistakes={"the extra loading itself lowers the capital that is needed.": where(1 / target - 1)},
        ),
    ]


@key(
    "6.3.7",
    "One more life policy",
    "formula",
    hints=[
        "Security is fixed by y = (capital + loading P) / sigma. Write that after the addition too.",
        "Square the equation. The terms without M cancel, and then a factor q M does.",
    ],
)
def _one_more_policy() -> list[Part]:
    def exact(q: float, loading: float, capital: float, P: float, sigma: float) -> float:
        def gain(M: float) -> float:
            after = (capital + loading * (P + q * M)) / math.hypot(sigma, M * stats.bernoulli.std(q))
            return after - (capital + loading * P) / sigma

        return float(optimize.brentq(gain, 1e-3 * sigma, 100 * sigma))

    def simple(loading: float, n: float, capital: float, P: float, a2: float) -> float:
        # At the limit, the policy adds to the square of the cushion and to the variance in the same ratio.
        return float(np.roots([-1 / (n * a2), 2 * loading / (capital + loading * P), 0]).max())

    return [
        Formula(
            "exact",
            exact,
            at=[(0.01, 0.1, 20.0, 100.0, 12.0), (0.3, 0.4, 5.0, 10.0, 4.0), (0.1, 0.25, 0.0, 400.0, 35.0)],
            mistakes={
                "a life dies once at most, so its variance is not q M².": lambda q, a, U, P, s: (
                    2 * a * (U + a * P) / (((U + a * P) / s) ** 2 - a * a * q)
                ),
                "that is the rule for small q. Keep every term here.": lambda q, a, U, P, s: (
                    2 * a * s * s / (U + a * P)
                ),
            },
        ),
        Formula(
            "simple",
            simple,
            at=[(0.1, 1000, 20.0, 100.0, 0.15), (0.04, 10_000, 7.0, 60.0, 0.0014), (0.3, 50, 9.0, 25.0, 2.0)],
            mistakes={
                "a factor was lost when you squared.": lambda a, n, U, P, a2: a * n * a2 / (U + a * P),
                "the year's loading is part of the cushion.": lambda a, n, U, P, a2: 2 * a * n * a2 / U,
            },
        ),
    ]


@key(
    "6.3.8",
    "The retention for Pareto claims",
    "numeric",
    givens={
        "alpha": (1.5, "Pareto shape"),
        "capital": (30.0, "capital at risk"),
        "n": (100, "expected claims"),
        "loading": (0.03, "safety loading"),
        "y": Y,
    },
    vary=lambda rng: {"alpha": round(rng.uniform(1.2, 1.7), 2), "capital": round(rng.uniform(30, 55), 1)},
    hints=[
        "a_k(M) is 1 plus the integral of k z^(k-1) z^(-alpha) from 1 to M.",
        "Without mixing, the skewness term is (y² - 1) a_3 / (6 a_2).",
    ],
)
def _pareto(alpha: float, capital: float, n: float, loading: float, y: float) -> list[Part]:
    def solved(method: str, loading: float) -> float:
        return max_retention(
            Poisson(n), Pareto(alpha, 0, 1), capital, loading, stats.norm.sf(y), method, warn=False
        )

    return [
        Number(
            "M",
            solved("np", loading),
            rel=0.005,
            why="three figures are enough for a retention",
            mistakes={
                "keep the skewness term.": solved("normal", loading),
                "the loading on the net premium lowers the capital.": solved("np", 0),
            },
        )
    ]
