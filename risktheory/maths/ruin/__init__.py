"""Classical ruin theory: the chance that Poisson claims ever exhaust capital plus premiums."""

from .lundberg import lundberg_bound, lundberg_coefficient
from .probability import required_capital, ruin_probability
from .simulation import RuinEstimate, simulate

__all__ = [
    "RuinEstimate",
    "lundberg_bound",
    "lundberg_coefficient",
    "required_capital",
    "ruin_probability",
    "simulate",
]
