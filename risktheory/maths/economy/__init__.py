"""Inflation and investment (chapters 7 and 8, Appendix H): scenarios, bonds and the choice of assets."""

from .bonds import bond_price, mean_term, present_value
from .finnish import Crash, FinnishModel, RealAsset
from .frontier import Frontier
from .inflation import Inflation, LinkedRate
from .scenarios import Prices, Scenarios
from .selection import Selection
from .wilkie import Wilkie

__all__ = [
    "Crash",
    "FinnishModel",
    "Frontier",
    "Inflation",
    "LinkedRate",
    "Prices",
    "RealAsset",
    "Scenarios",
    "Selection",
    "Wilkie",
    "bond_price",
    "mean_term",
    "present_value",
]
