"""Keys for chapter 12. They step through the years or integrate, where the masters use formulas."""

import math
from typing import Any

import numpy as np
from scipy import integrate, optimize, stats

from .. import Formula, Number, Part, key


def _between(rng: np.random.Generator, digits: int, **ranges: tuple[float, float]) -> dict[str, float]:
    return {name: round(float(rng.uniform(*ends)), digits) for name, ends in ranges.items()}


@key(
    "12.x1",
    "Reading a year's accounts",
    "numeric",
    givens={
        "premiums": (250.0, "earned premiums"),
        "claims": (196.0, "incurred claims"),
        "expenses": (69.0, "expenses"),
        "reserves": (340.0, "opening technical reserves"),
        "margin": (110.0, "opening solvency margin"),
        "j": (0.07, "rate of return"),
    },
    vary=lambda rng: _between(
        rng, 0, claims=(165, 220), expenses=(55, 80), reserves=(250, 450), margin=(80, 150)
    ),
    hints=[
        "Work out the underwriting result and the two investment returns separately.",
        "Only one of the two returns belongs to the trading result. Both reach the margin.",
    ],
)
def _accounts(
    premiums: float, claims: float, expenses: float, reserves: float, margin: float, j: float
) -> list[Part]:
    outgo, assets = claims + expenses, reserves + margin
    closing = assets * (1 + j) + premiums - outgo - reserves
    return [
        Number("combined", outgo / premiums, mistakes={"that is the claim ratio alone.": claims / premiums}),
        Number(
            "trading",
            (outgo - j * reserves) / premiums,
            mistakes={
                "the return on the margin is not part of trading.": (outgo - j * assets) / premiums,
                "a return lowers this ratio.": (outgo + j * reserves) / premiums,
            },
        ),
        Number(
            "solvency",
            closing / premiums,
            mistakes={
                "the margin earns a return too.": (closing - j * margin) / premiums,
                "that is the margin at the start of the year.": margin / premiums,
            },
        ),
    ]


@key(
    "12.x2",
    "Running to stand still",
    "formula",
    hints=[
        "In (12.3.6), put the same u on both sides.",
        "For the second function, find r first, and then the growth that gives that r.",
    ],
)
def _standing_still() -> list[Part]:
    def needed(u: float, j: float, growth: float, i: float) -> float:
        volume = (1 + growth) * (1 + i)
        return (u * volume - u * (1 + j)) / volume

    def growth(u: float, j: float, profit: float, i: float) -> float:
        return float(optimize.brentq(lambda g: needed(u, j, g, i) - profit, -0.9, 9, xtol=1e-14))

    return [
        Formula(
            "profit_needed",
            needed,
            at=[(0.5, 0.05, 0.03, 0.04), (1.2, 0.1, 0.0, 0.02), (0.3, 0.0, 0.2, 0.5)],
            mistakes={
                "the rates compound: do not add them.": lambda u, j, g, i: u * (g + i - j),
                "that is a share of last year's volume.": lambda u, j, g, i: u * ((1 + g) * (1 + i) - 1 - j),
            },
        ),
        Formula(
            "sustainable_growth",
            growth,
            at=[(0.5, 0.05, 0.03, 0.04), (1.2, 0.1, -0.02, 0.02), (0.3, 0.0, 0.1, 0.5)],
            mistakes={
                "that is the growth factor. Give the rate.": lambda *given: 1 + growth(*given),
                "that growth still includes inflation.": lambda u, j, profit, i: growth(u, j, profit, 0),
            },
        ),
    ]


@key(
    "12.3.1",
    "A fair premium that looks unfair",
    "proof",
    hints=[
        "This year's claims are independent of the premium. What does that do to the mean of their ratio?",
        "Compare the curve 1/x with its tangent at the mean premium.",
        "For the check, write the mean of 1/S as an integral against the gamma density of the sum S.",
    ],
    rubric=[
        "Uses independence to write the mean ratio as E X times E(1/P).",
        "Applies Jensen's inequality to the convex function 1/x, and says why it is strict.",
        "Explains that the expected profit is still zero: a mean of ratios is not a ratio of means.",
    ],
)
def _mean_ratio() -> list[Part]:
    def ratio(k: int, shape: float) -> float:
        return shape * float(stats.gamma(k * shape, scale=1 / k).expect(lambda premium: 1 / premium))

    return [
        Formula(
            "mean_ratio",
            ratio,
            at=[(1, 3.0), (3, 2.0), (5, 0.8), (2, 12.5)],
            mistakes={
                "that is the ratio of the means.": lambda k, shape: 1.0,
                "that is the second-order approximation. There is an exact form.": (
                    lambda k, shape: 1 + 1 / (k * shape)
                ),
                "the premium is the mean of the k years, not their sum.": lambda k, shape: (
                    ratio(k, shape) / k
                ),
            },
        )
    ]


@key(
    "12.x3",
    "Testing a pricing rule",
    "numeric",
    givens={
        "a": (0.4, "gain"),
        "r": (0.95, "composite factor"),
        "step": (0.06, "size of the step, and amplitude of the wave, in the claim ratio"),
        "period": (10, "length of the wave, in years"),
    },
    vary=lambda rng: (
        _between(rng, 2, a=(0.3, 0.8), r=(0.9, 0.98), step=(0.03, 0.1)) | {"period": int(rng.integers(7, 13))}
    ),
    hints=[
        "After the step has worked through, u is the same in three years running.",
        "For the wave, use the lesson's factor, or run the recursion until it repeats itself.",
    ],
)
def _test_signals(a: float, r: float, step: float, period: int) -> list[Part]:
    def settled(claims: Any) -> Any:
        gap = [0.0, 0.0]
        for x in claims:
            gap.append(r * gap[-1] - a * gap[-2] - x)
        return np.array(gap[-period:])

    angle = abs(float(np.angle(np.roots([1, -r, a])[0])))
    wave = settled(step * np.sin(2 * np.pi * np.arange(1000) / period))
    swing = math.sqrt(2 * np.mean(wave**2))
    return [
        Number(
            "wavelength",
            2 * math.pi / angle,
            mistakes={"take the angle in radians.": 2 * math.pi / math.degrees(angle)},
        ),
        Number(
            "shortfall",
            -settled(np.full(1000, step))[-1],
            mistakes={"that holds only for r = 1.": step / a},
        ),
        Number(
            "swing",
            swing,
            mistakes={
                "an amplitude is measured from the middle, not from trough to peak.": 2 * swing,
                "that is the factor by which the wave is magnified.": swing / step,
            },
        ),
    ]


@key(
    "12.x4",
    "Close the books",
    "formula",
    hints=[
        "A rise in the premium reserve is premium that has been received but not yet earned.",
        "The closing margin must equal the closing assets less both closing reserves.",
    ],
)
def _closing() -> list[Part]:
    def books(*given: float, on_margin: bool = False, sign: int = 1, both: bool = True) -> list[float]:
        assets, reserve, unearned, written, paid, expenses, j, new_reserve, new_unearned = given
        closing = assets + j * (assets - on_margin * (reserve + unearned)) + written - paid - expenses
        earned = written + sign * (unearned - new_unearned)
        return [earned, paid + new_reserve - reserve, closing, closing - new_reserve - both * new_unearned]

    return [
        Formula(
            "close",
            books,
            at=[
                (200.0, 90.0, 40.0, 110.0, 70.0, 28.0, 0.06, 101.0, 45.0),
                (150.0, 100.0, 30.0, 0.0, 55.0, 4.0, -0.2, 52.0, 0.0),
                (50.0, 0.0, 0.0, 80.0, 20.0, 25.0, 0.03, 15.0, 38.0),
            ],
            mistakes={
                "the assets that back the reserves earn a return too.": lambda *x: books(*x, on_margin=True),
                "a rise in the premium reserve lowers what is earned.": lambda *x: books(*x, sign=-1),
                "the premium reserve is a liability too.": lambda *x: books(*x, both=False),
            },
        )
    ]


@key(
    "12.x5",
    "A part of your own",
    "numeric",
    givens={
        "capital": (50.0, "opening margin, and the level above which dividends are paid"),
        "shock": (143.0, "claims of year 2"),
        "j": (0.05, "rate of return"),
        "surcharge": (8.0, "extra premium while the margin is low"),
        "trigger": (30.0, "margin below which the surcharge is made"),
    },
    vary=lambda rng: _between(rng, 1, shock=(141, 146), surcharge=(7, 9)) | _between(rng, 3, j=(0.048, 0.06)),
    hints=[
        "Give losses= and premiums= as functions of now; now.past('margin') is last year's margin.",
        "The assets are the margin plus the claims reserve, and the reserve is large after year 2.",
    ],
)
def _own_part(capital: float, shock: float, j: float, surcharge: float, trigger: float) -> list[Part]:
    def run(unpaid: float = 0.4) -> tuple[float, float]:
        reserve, margins, dividends = 100 * unpaid, [capital], 0.0
        assets = capital + reserve
        for claims in (100, shock, *[100] * 6):
            assets = assets * (1 + j) + 100 + surcharge * (margins[-1] < trigger)
            assets, reserve = assets - reserve - (1 - unpaid) * claims, unpaid * claims
            paid = max(assets - reserve - capital, 0)
            assets, dividends = assets - paid, dividends + paid
            margins.append(assets - reserve)
        return margins[5], dividends

    slips = {"the money held for unpaid claims earns a return too.": run(unpaid=0)}
    return [
        Number(name, run()[k], mistakes={hint: wrong[k] for hint, wrong in slips.items()})
        for k, name in enumerate(("margin", "dividends"))
    ]


@key(
    "12.x6",
    "Is B really safer?",
    "numeric",
    givens={
        "paths": (5000, "paths"),
        "both": (210, "paths on which both are ruined"),
        "only_a": (58, "paths on which only A is"),
        "only_b": (22, "paths on which only B is"),
    },
    vary=lambda rng: {
        name: int(rng.integers(*ends))
        for name, ends in {"both": (150, 300), "only_a": (45, 90), "only_b": (10, 35)}.items()
    },
    hints=[
        "On each path, A's ruin indicator less B's is 1, 0 or -1. How many are there of each?",
        "A standard error is the standard deviation of those values over the root of their number.",
    ],
)
def _pairing(paths: int, both: int, only_a: int, only_b: int) -> list[Part]:
    counts = [both, only_a, only_b, paths - both - only_a - only_b]
    a, b = np.repeat([1, 1, 0, 0], counts), np.repeat([1, 0, 1, 0], counts)
    paired, apart = stats.sem(a - b), math.hypot(stats.sem(a), stats.sem(b))
    return [
        Number(
            "difference", (a - b).mean(), mistakes={"that is a count. Give a probability.": only_a - only_b}
        ),
        Number(
            "paired",
            paired,
            mistakes={
                "that treats the two runs as independent.": apart,
                "that is the standard deviation for one path.": (a - b).std(),
            },
        ),
        Number(
            "apart", apart, mistakes={"variances add; standard errors do not.": stats.sem(a) + stats.sem(b)}
        ),
    ]


@key(
    "12.x7",
    "Does the oval touch the barrier?",
    "numeric",
    givens={
        "mean_b": (300.0, "mean premiums"),
        "mean_u": (125.0, "mean margin"),
        "std_b": (60.0, "standard deviation of premiums"),
        "std_u": (42.0, "standard deviation of the margin"),
        "rho": (0.5, "their correlation"),
        "barrier": (0.16, "least solvency ratio"),
    },
    vary=lambda rng: _between(rng, 0, mean_u=(105, 135), std_u=(38, 48)) | _between(rng, 2, rho=(0.3, 0.7)),
    hints=[
        "U - cB is a normal variable. Find its mean and its variance.",
        "The oval of radius k reaches k standard deviations from the mean, in every direction.",
    ],
)
def _oval(mean_b: float, mean_u: float, std_b: float, std_u: float, rho: float, barrier: float) -> list[Part]:
    def below(rho: float, c: float = barrier) -> float:
        def given(z: float) -> float:
            room = c * mean_b + c * std_b * z - mean_u - rho * std_u * z
            return math.erfc(-room / (std_u * math.sqrt(2 - 2 * rho**2))) * math.exp(-z * z / 2)

        return float(integrate.quad(given, -10, 10)[0]) / math.sqrt(8 * math.pi)

    def distance(b: float) -> float:
        x, y = (b - mean_b) / std_b, (barrier * b - mean_u) / std_u
        return (x * x - 2 * rho * x * y + y * y) / (1 - rho**2)

    return [
        Number(
            "below",
            below(rho),
            rel=0.01,
            why="a normal table read at two decimals is about this accurate",
            mistakes={
                "premiums and margin are correlated.": below(0),
                "that is the chance of a negative margin. The barrier is higher.": below(rho, 0),
            },
        ),
        Number(
            "level",
            stats.chi2.cdf(optimize.minimize_scalar(distance).fun, 2),
            mistakes={
                "the oval leaves out points on every side, not only those below the barrier.": 1 - below(rho),
                "that is a band in one dimension. The oval has two.": 1 - 2 * below(rho),
            },
        ),
    ]
