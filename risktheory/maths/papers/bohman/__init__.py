"""H. Bohman and U. Grenander, "A mutual reinsurance scheme"."""

from .pool import History, Pool, largest_claims, share
from .tails import Tail, fit_tail

__all__ = ["History", "Pool", "Tail", "fit_tail", "largest_claims", "share"]
