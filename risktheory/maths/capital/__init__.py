"""The capital that one year's claims put at risk, and the retention that a capital supports (6.1 to 6.3)."""

from ._mixing import mixed_count
from .at_risk import capital_at_risk, distribution_free, max_retention

__all__ = ["capital_at_risk", "distribution_free", "max_retention", "mixed_count"]
