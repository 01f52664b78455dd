"""H. L. Seal, "The story of 100 actuarially guaranteed no-ruin casualty insurance companies"."""

from .insurer import Accounts, Insurer

__all__ = ["Accounts", "Insurer"]
