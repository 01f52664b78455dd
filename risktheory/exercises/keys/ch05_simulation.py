"""Keys for chapter 5. They lean on scipy's laws and on closed forms, where the masters invert and loop."""

import math
from typing import Any

import numpy as np
from scipy import stats

from .. import Formula, Number, Part, Program, key


@key(
    "5.2.1",
    "Why inversion works",
    "proof",
    hints=[
        "Turn the event that X is at most x into an event about r. Prove each direction separately.",
        "For the check, sketch F with its flat stretch and its jump, and carry several heights across to it.",
    ],
    rubric=[
        "Shows that the inverse at r is at most x exactly when r is at most F(x), in both directions.",
        "Does not assume that F is continuous or strictly increasing.",
        "Concludes from the uniform law of r.",
    ],
)
def _inversion() -> list[Part]:
    def inverse(r: float, p: float, M: float) -> float:
        """The least x at which F reaches r, by bisection."""
        low, high = -1.0, M
        for _ in range(80):
            x = (low + high) / 2
            low, high = (low, x) if x >= 0 and 1 - p + p * stats.expon.cdf(x) >= r else (x, high)
        return high

    return [
        Formula(
            "inverse",
            inverse,
            at=[
                (0.3, 0.4, 2.0),
                (0.7, 0.4, 2.0),
                (0.99, 0.4, 2.0),
                (0.5, 0.5, 1.0),
                (0.6, 1.0, 3.0),
                (0.9, 0.8, 0.5),
            ],
            mistakes={
                "no payment can exceed M. Which heights fall in the jump there?": lambda r, p, M: max(
                    -math.log((1 - r) / p), 0
                ),
                "no payment is negative. Which heights fall in the jump at zero?": lambda r, p, M: min(
                    -math.log((1 - r) / p), M
                ),
                "p has dropped out: not every policy has a claim.": lambda r, p, M: min(-math.log(1 - r), M),
            },
        )
    ]


@key(
    "5.2.2",
    "Exponential numbers from uniform ones",
    "proof",
    hints=[
        "Solve the inequality for r. What does multiplying by a negative number do to it?",
        "The logarithm rises, so its negative falls: the larger claim comes from the smaller r.",
    ],
    rubric=[
        "Turns the event that X is at most x into an interval for r, reversing the inequality.",
        "Takes the length of that interval as its probability, and notes that X is never negative.",
    ],
)
def _exponential() -> list[Part]:
    def interval(low: float, high: float, a: float) -> Any:
        return stats.expon.sf([high, low], scale=1 / a)

    return [
        Formula(
            "interval",
            interval,
            at=[(0.0, 1.0, 2.0), (0.5, 3.0, 0.4), (2.0, 2.5, 1.5)],
            mistakes={
                "the ends are the wrong way round: a larger r gives a smaller X.": lambda low, high, a: (
                    interval(high, low, a)
                ),
                "that interval is for -ln(1 - r)/a, a different generator.": lambda low, high, a: (
                    1 - interval(high, low, a)
                ),
                "a is the rate, and not the mean.": lambda low, high, a: interval(low, high, 1 / a),
            },
        )
    ]


def _sampler(name: str, law: Any, at: list[tuple[Any, ...]], mistakes: dict[str, Any]) -> Program:
    """Return a part that holds samples against `law(*parameters)`; each call ends with a size and a seed."""

    def fault(samples: list[Any]) -> str | None:
        for sample, (*parameters, size, _) in zip(samples, at):
            if np.shape(sample) != (size,):
                return "return an array of `size` claims."
            truth = law(*parameters)
            if stats.ks_1samp(sample, truth.cdf, method="asymp").pvalue > 1e-8:
                continue
            start, spread = truth.support()[0], truth.median() - truth.support()[0]
            if not start <= sample.min() < start + 0.2 * spread:
                return "the smallest claims are not where this law starts. Look at the shift."
            return "the claims start in the right place, but do not follow the law. Check each parameter."
        return None

    return Program(name, fault, at=at, mistakes=mistakes)


@key(
    "5.2.3",
    "Log-normal and Pareto generators",
    "program",
    hints=[
        "A log-normal claim is built from a normal number. For the Pareto, solve 1 - S(Z) = r for Z.",
        "Test your own: what is the least claim that each law allows, and does your sample come near it?",
    ],
)
def _two_generators() -> list[Part]:
    def normal(size: int, seed: int) -> Any:
        return np.random.default_rng(seed).standard_normal(size)

    def uniform(size: int, seed: int) -> Any:
        return np.random.default_rng(seed).random(size)

    return [
        _sampler(
            "log_normal",
            lambda mu, s, d: stats.lognorm(s, d, math.exp(mu)),
            [(0.5, 2.0, 0.0, 4000, 1), (-1.0, 0.6, 3.0, 4000, 2)],
            {
                "scale the normal number by its standard deviation, not its variance.": (
                    lambda mu, s, d, size, seed: d + np.exp(mu + s**2 * normal(size, seed))
                ),
                "the shift d is missing.": lambda mu, s, d, size, seed: np.exp(mu + s * normal(size, seed)),
            },
        ),
        _sampler(
            "pareto",
            lambda alpha, beta, D: stats.pareto(alpha, -beta, D + beta),
            [(1.5, 0.0, 2.0, 4000, 3), (3.0, 5.0, 1.0, 4000, 4), (0.8, -0.5, 1.0, 4000, 5)],
            {
                "that is Z + beta. One step remains.": lambda alpha, beta, D, size, seed: (
                    (D + beta) / uniform(size, seed) ** (1 / alpha)
                ),
                "undoing a power of alpha takes a power of 1/alpha.": lambda alpha, beta, D, size, seed: (
                    (D + beta) / uniform(size, seed) ** alpha - beta
                ),
            },
        ),
    ]


@key(
    "5.x1",
    "How many draws for a rare event?",
    "numeric",
    givens={
        "p": (0.005, "the probability to be estimated"),
        "precision": (0.05, "the relative standard error"),
    },
    vary=lambda rng: {"p": round(rng.uniform(0.002, 0.02), 4), "precision": round(rng.uniform(0.02, 0.1), 3)},
    hints=["The number of hits is binomial. What is the standard deviation of their share, divided by p?"],
)
def _rare_event(p: float, precision: float) -> list[Part]:
    draws = stats.bernoulli.var(p) / (precision * p) ** 2
    return [
        Number(
            "draws",
            draws,
            rel=0.025,
            why="taking 1 - p as 1 is fair, and changes the answer by 2% at most",
            mistakes={
                "the precision is a share of p, not an absolute error.": draws * p**2,
                "the error falls as the square root of the draws.": draws * precision,
            },
        )
    ]


@key(
    "5.x2",
    "A compound simulation",
    "program",
    hints=[
        "Take the model's steps in order: one q for each year, then its count, then its claims.",
        "A year with no claims must still appear, as a zero. Test with a small n.",
    ],
)
def _compound() -> list[Part]:
    at = [(1.5, 2.0, 10.0, 5000, 1), (40.0, 5.0, 0.5, 5000, 2)]

    def fault(samples: list[Any]) -> str | None:
        for sample, (n, h, m, years, _) in zip(samples, at):
            if np.shape(sample) != (years,):
                return "return one total for each year, those with no claims included."
            k, x = np.arange(1, 400), n * m * np.linspace(0, 3, 31)
            p = stats.nbinom(h, h / (h + n)).pmf
            exact = p(0) + stats.gamma.cdf(x[:, None], k, scale=m) @ p(k)
            gaps = np.abs((sample <= x[:, None]).mean(axis=1) - exact)
            limit = math.sqrt(math.log(2e7) / (2 * years))  # Dvoretzky, Kiefer and Wolfowitz, at 1e-7
            if gaps[0] > limit:
                return "the share of years with no claims is wrong. Look at the count and its mixing."
            if gaps.max() > limit:
                return "the totals do not follow the law. Compare their mean and variance with the formulas."
        return None

    def unmixed(n: float, h: float, m: float, years: int, seed: int) -> Any:
        rng = np.random.default_rng(seed)
        return rng.gamma(rng.poisson(n, years), m)

    def one_claim(n: float, h: float, m: float, years: int, seed: int) -> Any:
        rng = np.random.default_rng(seed)
        return rng.poisson(n * rng.gamma(h, 1 / h, years)) * rng.exponential(m, years)

    mistakes = {"the mixing variable is missing.": unmixed, "each claim needs a draw of its own.": one_claim}
    return [Program("totals", fault, at=at, mistakes=mistakes)]


def _wh(mean: float, std: float, skewness: float, y: float) -> float:
    """By way of the cube-root formula for a gamma quantile."""
    shape = 4 / skewness**2
    gamma = shape * (1 - 1 / (9 * shape) + y / (3 * math.sqrt(shape))) ** 3
    return mean + std * (gamma - shape) / math.sqrt(shape)


@key(
    "5.x3",
    "One year by two short cuts",
    "numeric",
    givens={
        "n": (60, "expected claims"),
        "m": (4.0, "the mean claim"),
        "q": (1.2, "the mixing variable drawn"),
        "k": (81, "the count drawn"),
        "y": (1.8, "the normal number drawn"),
    },
    vary=lambda rng: {
        "m": round(rng.uniform(2, 9), 1),
        "q": round(rng.uniform(1.1, 1.4), 2),
        "k": int(rng.integers(65, 95)),
        "y": round(rng.uniform(1.6, 2.6), 2),
    },
    hints=[
        "An exponential claim of mean m has the moments j! m^j about zero. Start from those.",
        "Given q the count is still random. Given k it is not, so the variance is smaller.",
    ],
)
def _short_cuts(n: float, m: float, q: float, k: int, y: float) -> list[Part]:
    def poisson(claims: float) -> tuple[float, float, float]:
        first, second, third = (claims * stats.expon(scale=m).moment(j) for j in (1, 2, 3))
        return first, second**0.5, third / second**1.5

    mean, variance, skewness = map(float, stats.gamma.stats(k, scale=m, moments="mvs"))
    return [
        Number(
            "given_q",
            _wh(*poisson(n * q), y),
            mistakes={
                "q changes the expected number of claims, not the size of the total.": q
                * _wh(*poisson(n), y),
                "that is the normal generator. Allow for the skewness.": poisson(n * q)[0]
                + y * poisson(n * q)[1],
            },
        ),
        Number(
            "given_k",
            _wh(mean, variance**0.5, skewness, y),
            mistakes={
                "the count is known now, so its variance must be left out.": _wh(*poisson(k), y),
                "that is the normal generator. Allow for the skewness.": mean + y * variance**0.5,
            },
        ),
    ]


@key(
    "5.x4",
    "Where the WH generator breaks",
    "formula",
    hints=[
        "The generator rises with y. At which y does it give a total of exactly zero?",
        "Solve (5.4.4) for y. The cube root may be of a negative number: np.cbrt allows that.",
    ],
)
def _negative_totals() -> list[Part]:
    def chance(mean: float, std: float, skewness: float) -> float:
        from scipy.optimize import brentq

        return float(stats.norm.cdf(brentq(lambda y: _wh(mean, std, skewness, y), -40, 40, xtol=1e-13)))

    return [
        Formula(
            "chance_negative",
            chance,
            at=[(10.0, 5.0, 0.6), (3.0, 4.0, 1.5), (1.0, 2.0, 3.0), (10.0, 6.0, 2.0)],
            mistakes={
                "that is the chance for a normal law. The skewness changes it.": lambda mean, std, skewness: (
                    stats.norm.cdf(-mean / std)
                ),
                "that is the chance of a positive total.": lambda *moments: 1 - chance(*moments),
            },
        )
    ]


@key(
    "5.x5",
    "A board that also pays tax",
    "formula",
    hints=[
        "Each year: the loading from the opening ratio, then the profit, the tax and the new ratio.",
        "Interest is part of the profit, and a loss brings no tax back.",
    ],
)
def _board() -> list[Part]:
    def path(x: list[float], u0: float, tax: float, refund: bool = False, interest: float = 1) -> Any:
        if len(x) == 0:
            return [u0]
        loading = np.interp(u0, [-9.75, 0.25, 0.5, 10.5], [5.02, 0.02, 0.02, -2.98])
        untaxed = 1.02 * u0 + 1 + loading - x[0]
        base = untaxed - u0 - (1 - interest) * 0.02 * u0
        return [u0, *path(x[1:], untaxed - tax * base * (refund or base > 0), tax, refund, interest)]

    return [
        Formula(
            "path",
            path,
            at=[
                ([1.1, 0.95, 1.2, 0.9], 0.3, 0.3),
                ([0.8, 0.85, 1.0], 0.45, 0.0),
                ([0.9, 1.3, 1.0], 0.7, 0.5),
            ],
            mistakes={
                "a loss earns no refund of tax.": lambda x, u0, tax: path(x, u0, tax, refund=True),
                "the interest is taxed too.": lambda x, u0, tax: path(x, u0, tax, interest=0),
                "start the list with the opening ratio.": lambda x, u0, tax: path(x, u0, tax)[1:],
            },
        )
    ]


@key(
    "5.x6",
    "Planning a study",
    "numeric",
    givens={
        "sigma_x": (0.07, "the standard deviation of a year's claim ratio"),
        "j": (0.03, "the rate of interest"),
        "T": (20, "years"),
        "error": (0.004, "the standard error wanted"),
    },
    vary=lambda rng: {
        "sigma_x": round(rng.uniform(0.04, 0.12), 3),
        "j": round(rng.uniform(0.02, 0.05), 3),
        "T": int(rng.integers(12, 31)),
    },
    hints=[
        "Each year's surprise grows with interest until year T. Independent surprises add in variance.",
        "Solve the first formula of (5.5.8) for the sample size.",
    ],
)
def _planning(sigma_x: float, j: float, T: int, error: float) -> list[Part]:
    variance = sigma_x**2 * math.expm1(2 * T * math.log1p(j)) / (j * (2 + j))
    return [
        Number(
            "spread",
            variance**0.5,
            mistakes={
                "that is the variance.": variance,
                "early surprises earn interest too.": sigma_x * T**0.5,
                "the last year's result earns no interest.": variance**0.5 * (1 + j),
            },
        ),
        Number(
            "paths",
            variance / error**2,
            abs=1.0,
            why="the number of paths may be rounded either way",
            mistakes={"the error falls as the square root of the paths.": variance**0.5 / error},
        ),
    ]


@key(
    "5.x7",
    "The worth of common random numbers",
    "discussion",
    hints=[
        "On the same claims, can a path be ruined at the higher loading and survive at the lower?",
        "With common numbers, each path adds 0 or 1 to the difference in the counts of ruin.",
    ],
    rubric=[
        "Argues that on the same claims the ruined paths at the higher loading are among those at the lower.",
        "Derives both variances, and says that the gain is greatest when the two probabilities are close.",
        "Names a way to lose the gain, such as a generator whose use of random numbers depends on the input.",
    ],
)
def _common_numbers() -> list[Part]:
    def errors(p1: float, p2: float, s: int) -> list[float]:
        fresh = math.hypot(stats.binom.std(s, p1), stats.binom.std(s, p2))
        return [fresh / s, stats.binom.std(s, p2 - p1) / s]

    return [
        Formula(
            "errors",
            errors,
            at=[(0.05, 0.07, 500), (0.2, 0.6, 100), (0.01, 0.011, 10_000)],
            mistakes={
                "those are the variances.": lambda p1, p2, s: np.square(errors(p1, p2, s)),
                "common numbers shrink the error, but some is left.": lambda p1, p2, s: [
                    errors(p1, p2, s)[0],
                    0,
                ],
            },
        )
    ]
