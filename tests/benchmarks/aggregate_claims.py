"""Total claims beside gemact, aggregate and bare numpy, from parameters to the 99% quantile."""

import contextlib
import importlib.util
import io
import subprocess
import sys

import numpy as np
from scipy import special
from timing import best_of

import risktheory as rt

STEP = 0.25
PEAK = """
import resource, sys, risktheory as rt
rt.Compound(rt.Poisson(100), rt.LogNormal(0, 1.5)).rvs(1_000_000, rng=1)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
"""


def total(n, h=None):
    return rt.Compound(rt.Polya(n, h) if h else rt.Poisson(n), rt.LogNormal(0, 1.5))


def point(f, step=STEP):
    return step * np.searchsorted(np.cumsum(f), 0.99)


def masses(points):
    return np.diff(special.ndtr(np.log((np.arange(points) + 0.5) * STEP) / 1.5), prepend=0)


def bare_fft(points, n, h=None):
    w = np.fft.rfft(masses(points)) - 1
    return point(np.fft.irfft((1 - n / h * w) ** -h if h else np.exp(n * w)))


def bare_recursion(points=2**16, n=100):
    s, f = masses(points), np.zeros(points)
    weights, f[0] = (n * np.arange(points) * s)[:0:-1].copy(), np.exp(n * (s[0] - 1))
    for j in range(1, points):
        f[j] = weights[-j:] @ f[:j] / j
    return point(f)


def bare_simulation(years=100_000):
    rng = np.random.default_rng(1)
    k = rng.poisson(100, years)
    return np.quantile(np.add.reduceat(rng.lognormal(0, 1.5, k.sum()), np.cumsum(k) - k), 0.99)


def by_gemact(method, points, n, h=None):
    from gemact import Frequency, LossModel, Severity

    count = ("nbinom", {"n": h, "p": h / (h + n)}) if h else ("poisson", {"mu": n})
    grid = {"n_aggr_dist_nodes": points, "n_sev_discr_nodes": points, "sev_discr_step": STEP}
    return LossModel(
        frequency=Frequency(dist=count[0], par=count[1]),
        severity=Severity(dist="lognormal", par={"shape": 1.5, "scale": 1}),
        aggr_loss_dist_method=method,
        **({"n_sim": points, "random_state": 1} if method == "mc" else grid),
    ).ppf(0.99)


def by_aggregate(points, n, h=None):
    from aggregate import Aggregate

    count = {"freq_name": "gamma", "freq_a": h**-0.5} if h else {"freq_name": "poisson"}
    line = Aggregate("line", exp_en=n, sev_name="lognorm", sev_a=1.5, sev_scale=1, **count)
    line.update(log2=points.bit_length() - 1, bs=STEP)
    return line.q(0.99)


WORK = {
    "Poisson(100); peers on 2^16 points": (
        9,
        lambda: total(100).ppf(0.99),
        lambda: bare_fft(2**16, 100),
        lambda: by_gemact("fft", 2**16, 100),
        lambda: by_aggregate(2**16, 100),
    ),
    "Pólya(10,000, h=100); peers on 2^18 points": (
        7,
        lambda: total(10_000, 100).ppf(0.99),
        lambda: bare_fft(2**18, 10_000, 100),
        lambda: by_gemact("fft", 2**18, 10_000, 100),
        lambda: by_aggregate(2**18, 10_000, 100),
    ),
    "The recursion, 2^16 points of 0.25": (
        2,
        lambda: point(
            rt.aggregate.panjer(rt.Poisson(100), rt.aggregate.discretise(rt.LogNormal(0, 1.5), STEP, 2**16))
        ),
        bare_recursion,
        lambda: by_gemact("recursion", 2**16, 100),
        None,
    ),
    "100,000 years of Poisson(100), claim by claim": (
        5,
        lambda: np.quantile(total(100).rvs(100_000, rng=1), 0.99),
        bare_simulation,
        lambda: by_gemact("mc", 100_000, 100),
        None,
    ),
}
HARDER = {
    "Poisson(0.1), log-normal": lambda: total(0.1),
    "Poisson(1,000,000), log-normal": lambda: total(1e6),
    "Pólya(1,000,000, h=5), log-normal": lambda: total(1e6, 5),
    "Poisson(100), Pareto with α = 1.1": lambda: rt.Compound(rt.Poisson(100), rt.Pareto(1.1, d=1)),
    "Poisson(3), the fire claims": lambda: rt.Compound(rt.Poisson(3), rt.sizes.fire_claims()),
}

if __name__ == "__main__":
    # A child's peak starts from its parent's size, so this comes before the peers are loaded.
    peak = None if sys.platform == "win32" else float(subprocess.check_output([sys.executable, "-c", PEAK]))
    here = [importlib.util.find_spec(name) is not None for name in ("gemact", "aggregate")]
    print("| Work | Ours | Bare numpy | gemact | aggregate | Faster peer ÷ ours | 99% point: ours, peers |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | --- |")
    for name, (repeats, ours, bare, *peers) in WORK.items():
        peers = [peer if present else None for peer, present in zip(peers, here)]
        with contextlib.redirect_stderr(io.StringIO()):  # gemact reports each step
            times = [best_of(work, repeats) if work else None for work in (ours, bare, *peers)]
            points = ", ".join(f"{work():.2f}" for work in (ours, *peers) if work)
        ratio = f"{min(filter(None, times[2:])) / times[0]:.0f}" if any(times[2:]) else ""
        print(
            "|",
            name,
            "|",
            " | ".join(f"{1e3 * t:.1f}" if t else "" for t in times),
            "|",
            ratio,
            "|",
            points,
            "|",
        )
    if peak:
        print(f"\nA million years, claim by claim, peak at {peak:.0f} MB for the whole process.")
    print("\n| Harder laws, to the 99% quantile | ms | Stated error |\n| --- | ---: | ---: |")
    for name, law in HARDER.items():
        print(
            f"| {name} | {1e3 * best_of(lambda law=law: law().ppf(0.99), 3):.0f} | {law().error(0.99):.0e} |"
        )
