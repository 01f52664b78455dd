"""H. L. Seal, "The story of 100 ... no-ruin casualty insurance companies"."""

from .insurer import Accounts, Insurer

__all__ = ["Accounts", "Insurer"]
