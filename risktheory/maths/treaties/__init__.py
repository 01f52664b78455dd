"""Who pays what: deductibles, inflation and reinsurance, as changes to a claim size law (section 3.4)."""

from .covers import Shares, ceded, deductible, inflated, retained, surplus

__all__ = ["Shares", "ceded", "deductible", "inflated", "retained", "surplus"]
