"""Defined benefit pension schemes (chapter 16): members, valuations, and funding under uncertainty."""

from .funding import Funding, Projection, simulate
from .scheme import GROUPS, Scheme
from .valuation import METHODS, Basis, Valuation, value

__all__ = ["GROUPS", "METHODS", "Basis", "Funding", "Projection", "Scheme", "Valuation", "simulate", "value"]
