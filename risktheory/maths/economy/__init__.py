"""Inflation and investment (chapters 7 and 8, Appendix H): scenarios, bonds and the choice of assets."""

from .bonds import bond_price, mean_term, present_value
from .finnish import Crash, FinnishModel, FinnishScenarios, RealAsset
from .frontier import Frontier, Portfolio
from .inflation import Inflation, LinkedRate
from .scenarios import Prices, Scenarios
from .selection import Holding, Selection
from .wilkie import Wilkie, WilkieScenarios

__all__ = [
    "Crash",
    "FinnishModel",
    "FinnishScenarios",
    "Frontier",
    "Holding",
    "Inflation",
    "LinkedRate",
    "Portfolio",
    "Prices",
    "RealAsset",
    "Scenarios",
    "Selection",
    "Wilkie",
    "WilkieScenarios",
    "bond_price",
    "mean_term",
    "present_value",
]
