"""What the papers' models have in common: checks of lists, and results that cannot be changed."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Floats, frozen, number, numbers, weights
from ..sizes import ClaimSize, as_claim_size

# The most values that one simulation may draw or hold: about 400 MB as floats.
MOST_DRAWS = 5e7


def amounts(name: str, values: ArrayLike, length: int | None = None, each: str = "") -> Floats:
    """Return a read-only list of finite numbers, none negative; given `length`, one for `each`."""
    result = np.atleast_1d(numbers(name, values, infinite=False))
    if result.ndim != 1 or result.size == 0:
        raise ValueError(f"{name} must be a list of one or more numbers, got the shape {result.shape}.")
    if length is not None and result.size != length:
        raise ValueError(f"{name} must list {length} numbers, one for each {each}, got {result.size}.")
    if (result < 0).any():
        raise ValueError(f"{name} cannot be negative, got {result.min():g}.")
    return frozen(result)


def chances(name: str, table: Mapping[Any, float] | float) -> Mapping[float, float]:
    """Return a read-only {value: probability}. One number stands for a value that is certain."""
    pairs = table if isinstance(table, Mapping) else {number(name, table): 1.0}
    p = weights(f"The probabilities in {name}", list(pairs.values()), len(pairs))
    return MappingProxyType({number(name, value): float(chance) for value, chance in zip(pairs, p)})


def claim_law(name: str, law: Any) -> ClaimSize:
    """Return `law` as a claim size that is never negative and not always zero."""
    size = as_claim_size(law, name)
    least, greatest = size.support()
    if least < 0 or greatest <= 0:
        raise ValueError(
            f"{name} must be a law of positive claims, but it runs from {least:g} to {greatest:g}."
        )
    return size


def growth_rate(name: str, value: Any) -> float:
    """Return a rate of change above -100% and at most 100% a period."""
    result = number(name, value)
    if not -1 < result <= 1:
        raise ValueError(f"{name} must be above -1 and at most 1, got {result:g}. Write 5% as 0.05.")
    return result


def affordable(draws: float, argument: str) -> None:
    """Refuse a simulation that would not fit in memory, before any of it is done."""
    if draws > MOST_DRAWS:
        raise ValueError(
            f"This needs about {draws:.2g} random values, and the limit is {MOST_DRAWS:.0g}. "
            f"Ask for fewer {argument} at a time."
        )


def settle(model: object, **values: object) -> None:
    """Store checked values on a frozen dataclass."""
    for name, value in values.items():
        object.__setattr__(model, name, value)


@dataclass(frozen=True, eq=False, repr=False)
class Arrays:
    """A result made of read-only arrays, which shows their names and shapes and not their contents."""

    def __post_init__(self) -> None:
        for field in fields(self):
            getattr(self, field.name).flags.writeable = False

    def __repr__(self) -> str:
        shapes = ", ".join(f"{field.name}: {getattr(self, field.name).shape}" for field in fields(self))
        return f"{type(self).__name__}({shapes})"
