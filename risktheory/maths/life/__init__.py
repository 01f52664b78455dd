"""Life insurance (chapter 15): premiums, reserves and profit, and an office of cohorts with a bonus fund."""

from .bonus import Bonus
from .office import Office, Projection, endowment_office
from .policy import Basis, Policy, Sources

__all__ = ["Basis", "Bonus", "Office", "Policy", "Projection", "Sources", "endowment_office"]
