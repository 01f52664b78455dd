"""D. A. Arata, "Computer simulation and the actuary: a study in realizable potential"."""

from .black_lung import BlackLung, Trials
from .captive import Captive, Ledger
from .credibility import Posterior, bayes
from .totals import bounds, insurance_charge, reserve_interval, sampling_band

__all__ = [
    "BlackLung",
    "Captive",
    "Ledger",
    "Posterior",
    "Trials",
    "bayes",
    "bounds",
    "insurance_charge",
    "reserve_interval",
    "sampling_band",
]
