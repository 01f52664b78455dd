"""Checks that the economic models share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from .._checks import Floats, number


def settle(model: object, check: Callable[[str, Any], Any], *names: str) -> None:
    """Replace each named field of a frozen dataclass by its checked value."""
    for name in names:
        object.__setattr__(model, name, check(name, getattr(model, name)))


def rate(name: str, value: Any) -> float:
    """Return a yearly rate, refusing one so large that it must be in per cent."""
    result = number(name, value)
    if not -1 < result < 1:
        raise ValueError(f"{name} must be between -1 and 1, got {result:g}. Write 5% as 0.05.")
    return result


def volatility(name: str, value: Any) -> float:
    """Return the standard deviation of a yearly rate."""
    result = number(name, value)
    if not 0 <= result <= 1:
        raise ValueError(f"{name} must be from 0 to 1, got {result:g}. Write 5% as 0.05.")
    return result


def persistence(name: str, value: Any) -> float:
    """Return a first-order coefficient that gives an equilibrium."""
    result = number(name, value)
    if abs(result) >= 1:
        raise ValueError(f"{name} must be between -1 and 1 for the model to be stationary, got {result:g}.")
    return result


def instance(name: str, value: Any, kind: type) -> None:
    """Refuse a value that is not of this class."""
    if not isinstance(value, kind):
        raise ValueError(f"{name} must be an economy.{kind.__name__}, got {value!r:.60}.")


def sealed(values: Floats) -> Floats:
    """Return the array itself, made read-only."""
    values.flags.writeable = False
    return values


@contextmanager
def in_range() -> Iterator[None]:
    """Turn an index that leaves the range of floating point into an error."""
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            yield
    except FloatingPointError:
        raise ValueError(
            "An index overflows over so many years. Ask for fewer, or lower the rates."
        ) from None


def compounded(factors: Floats) -> Floats:
    """Return the index (paths, years + 1) that starts at 1 and grows by these yearly factors."""
    index = np.empty((factors.shape[1] + 1, len(factors)))
    index[0] = 1
    with in_range():
        for t, factor in enumerate(factors.T):
            np.multiply(index[t], factor, out=index[t + 1])
    return sealed(index.T)
