"""Total claims against gemact and aggregate, each on a grid that is long and fine enough."""

import numpy as np
import pytest

import risktheory as rt

SIZE = rt.LogNormal(0, 1.5)
LEVELS = np.array([0.5, 0.9, 0.99, 0.999])
COUNTS = [rt.Poisson(100), rt.Polya(100, 10), rt.Binomial(400, 0.25)]


def gemact_model(count, **grid):
    gemact = pytest.importorskip("gemact")
    dist, par = {
        rt.Poisson: lambda: ("poisson", {"mu": count.n}),
        rt.Polya: lambda: ("nbinom", {"n": int(count.h), "p": count.h / (count.h + count.n)}),
        rt.Binomial: lambda: ("binom", {"n": count.m, "p": count.p}),
    }[type(count)]()
    severity = gemact.Severity(dist="lognormal", par={"shape": 1.5, "scale": 1})
    return gemact.LossModel(frequency=gemact.Frequency(dist=dist, par=par), severity=severity, **grid)


@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_quantiles_agree_with_gemact(count):
    grid = {"n_aggr_dist_nodes": 2**19, "n_sev_discr_nodes": 2**19, "sev_discr_step": 1 / 32}
    theirs = gemact_model(count, aggr_loss_dist_method="fft", **grid).ppf(LEVELS)
    assert rt.Compound(count, SIZE).ppf(LEVELS) == pytest.approx(theirs, rel=1e-4)


@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_the_recursion_agrees_with_gemact(count):
    grid = {"n_aggr_dist_nodes": 2**13, "n_sev_discr_nodes": 2**13, "sev_discr_step": 1}
    x = np.arange(100.0, 2000, 50)
    # Unless the count is Poisson, the recursion of gemact 1.3.0 disagrees with its own FFT when s_0 > 0.
    method = "recursion" if isinstance(count, rt.Poisson) else "fft"
    theirs = gemact_model(count, aggr_loss_dist_method=method, **grid).cdf(x)
    assert rt.Compound(count, SIZE, "panjer", step=1).cdf(x) == pytest.approx(theirs, abs=1e-6)


@pytest.mark.filterwarnings("ignore:.*encountered in log:RuntimeWarning")  # aggregate logs its zeros
@pytest.mark.parametrize("limit", [20, 1000])
def test_moments_quantiles_and_tail_means_agree_with_aggregate(limit):
    aggregate = pytest.importorskip("aggregate")
    theirs = aggregate.Aggregate(
        "line",
        exp_en=200,
        exp_limit=limit,
        sev_name="lognorm",
        sev_a=1.5,
        sev_scale=1,
        freq_name="gamma",
        freq_a=0.2,
    )
    theirs.update(log2=18, bs=1 / 64)
    ours = rt.Compound(rt.Polya(200, 25), SIZE.capped(limit))
    moments = [theirs.agg_m, theirs.agg_sd, theirs.agg_skew]
    assert [ours.mean(), ours.std(), ours.skewness()] == pytest.approx(moments, rel=1e-6)
    assert ours.ppf(LEVELS) == pytest.approx([theirs.q(p) for p in LEVELS], rel=1e-4)
    assert ours.tvar(LEVELS) == pytest.approx([theirs.tvar(p) for p in LEVELS], rel=1e-4)
