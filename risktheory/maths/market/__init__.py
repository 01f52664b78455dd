"""The insurer among its rivals, its owners and its supervisor (chapter 14)."""

from .competition import Market, MarketRun
from .demand import Demand
from .game import Game, Trial
from .statutes import casualty_rbc, ec_margin, life_rbc, short_cut
from .strategy import Position, Pricing
from .strength import RequiredMargin, appraisal_value, required_margin, run_off, yardstick

__all__ = [
    "Demand",
    "Game",
    "Market",
    "MarketRun",
    "Position",
    "Pricing",
    "RequiredMargin",
    "Trial",
    "appraisal_value",
    "casualty_rbc",
    "ec_margin",
    "life_rbc",
    "required_margin",
    "run_off",
    "short_cut",
    "yardstick",
]
