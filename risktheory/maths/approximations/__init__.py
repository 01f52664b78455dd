"""Laws that stand in for aggregate claims, given only their mean, standard deviation and skewness."""

from .generator import wh_rvs
from .laws import METHODS, Approximation, approximate

__all__ = ["METHODS", "Approximation", "approximate", "wh_rvs"]
