"""The check that premiums, charges and prices share."""

from numpy.typing import ArrayLike

from .._checks import Floats, numbers


def amounts(name: str, values: ArrayLike, *, zero: bool = True) -> Floats:
    """Return finite numbers that are not negative and, with `zero=False`, not zero either."""
    result = numbers(name, values, infinite=False)
    if result.size and (result.min() < 0 or (result.min() == 0 and not zero)):
        raise ValueError(f"{name} must be {'zero or more' if zero else 'positive'}, got {result.min():g}.")
    return result
