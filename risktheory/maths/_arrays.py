"""Checks of arguments that hold one value for each path and year."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Floats, numbers


def finite(name: str, values: ArrayLike) -> Floats:
    """Return `values` as a float array with no NaN and no infinity."""
    return numbers(name, values, infinite=False)


def at_least(name: str, values: ArrayLike, least: float = 0, mend: str = "") -> Floats:
    """Return `values` as a finite float array, none of it below `least`."""
    result = finite(name, values)
    if result.size and result.min() < least:
        raise ValueError(f"{name} cannot be below {least:g}, got {result.min():g}. {mend}".strip())
    return result


def between(
    name: str, values: ArrayLike, low: float = -math.inf, high: float = math.inf, mend: str = ""
) -> Floats:
    """Return `values` as a finite float array, all of it strictly between `low` and `high`."""
    result = finite(name, values)
    if result.size and result.min() <= low:
        raise ValueError(f"{name} must be above {low:g}, got {result.min():g}. {mend}".strip())
    if result.size and result.max() >= high:
        raise ValueError(f"{name} must be below {high:g}, got {result.max():g}. {mend}".strip())
    return result


def common_shape(**arrays: ArrayLike) -> tuple[int, ...]:
    """Return the shape to which the named arrays broadcast."""
    try:
        return np.broadcast_shapes(*map(np.shape, arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(array)}" for name, array in arrays.items() if np.ndim(array))
        raise ValueError(f"The shapes do not match: {shapes}. Put paths first and years last.") from None
