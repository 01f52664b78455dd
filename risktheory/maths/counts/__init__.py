"""The number of claims (chapter 2): its laws, and their fit to a table of policies."""

from .base import ClaimCount
from .fitting import CountFit, fit
from .laws import Binomial, MixedPoisson, Poisson, Polya

__all__ = ["Binomial", "ClaimCount", "CountFit", "MixedPoisson", "Poisson", "Polya", "fit"]
