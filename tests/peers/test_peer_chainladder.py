"""The chain ladder and Mack's standard error against the chainladder package."""

import numpy as np
import pytest

import risktheory as rt

# The peer's own warnings are not ours to mend.
pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.mark.parametrize("name", ["raa", "genins", "ukmotor", "abc", "mw2014"])
def test_reserves_and_standard_errors_agree(name):
    cl = pytest.importorskip("chainladder")
    triangle = cl.load_sample(name)
    development = cl.Development(sigma_interpolation="mack").fit_transform(triangle)
    peer = cl.MackChainladder().fit(development)
    ours = rt.chain_ladder(triangle.to_frame(origin_as_datetime=False))
    assert ours.factors == pytest.approx(development.ldf_.values.ravel()[: ours.factors.size], rel=1e-12)
    assert ours.reserves == pytest.approx(np.nan_to_num(peer.ibnr_.values.ravel()), rel=1e-9)
    assert ours.std_errors == pytest.approx(np.nan_to_num(peer.mack_std_err_.values[0, 0, :, -1]), rel=1e-9)
    assert ours.std_error == pytest.approx(peer.total_mack_std_err_.to_numpy().item(), rel=1e-9)
