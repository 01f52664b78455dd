"""Checks of arguments, and the conventions for what goes in and comes out."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Seed = int | np.random.Generator | np.random.SeedSequence | None


class AccuracyWarning(UserWarning):
    """A result may be less accurate than its documentation states."""


def number(name: str, value: Any, *, infinite: bool = False) -> float:
    """Return `value` as a float, refusing text, NaN and, unless allowed, infinity."""
    try:
        result = math.nan if isinstance(value, str | bytes) or np.ndim(value) else float(value)
    except (TypeError, ValueError):
        result = math.nan
    if math.isnan(result) or (math.isinf(result) and not infinite):
        raise ValueError(f"{name} must be one {'' if infinite else 'finite '}number, got {value!r}.")
    return result


def positive(name: str, value: Any, mend: str = "", *, infinite: bool = False) -> float:
    """Return `value` as a float above zero. `mend` is a sentence that says what to do instead."""
    result = number(name, value, infinite=infinite)
    if result <= 0:
        raise ValueError(f"{name} must be positive, got {result:g}. {mend}".strip())
    return result


def non_negative(name: str, value: Any, mend: str = "", *, infinite: bool = False) -> float:
    """Return `value` as a float that is zero or more."""
    result = number(name, value, infinite=infinite)
    if result < 0:
        raise ValueError(f"{name} cannot be negative, got {result:g}. {mend}".strip())
    return result


def probability(name: str, value: Any, *, ends: bool = True) -> float:
    """Return `value` as a float from 0 to 1; with `ends=False`, strictly between them."""
    result = number(name, value)
    if not (0 <= result <= 1 if ends else 0 < result < 1):
        where = "from 0 to 1" if ends else "strictly between 0 and 1"
        raise ValueError(f"{name} must be {where}, got {result:g}. Write 5% as 0.05.")
    return result


def whole(name: str, value: Any, least: int = 0, most: float = math.inf) -> int:
    """Return `value` as an int from `least` to `most`."""
    result = number(name, value)
    if result != int(result) or result < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, got {result:g}.")
    if result > most:
        raise ValueError(f"{name} can be at most {most:,.0f}, got {result:,.0f}. Ask for less at a time.")
    return int(result)


def numbers(name: str, values: ArrayLike, *, infinite: bool = True) -> Floats:
    """Return `values` as a float array of any shape, refusing NaN."""
    try:
        result = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or an array of numbers, got {values!r:.60}.") from None
    if np.isnan(result).any() if infinite else not np.isfinite(result).all():
        fault = "a missing value (NaN)" if np.isnan(result).any() else "an infinite value"
        raise ValueError(f"{name} holds {fault}. Remove it or put a number in its place.")
    return result


def probabilities(name: str, values: ArrayLike) -> Floats:
    """Return `values` as an array of levels, each from 0 to 1."""
    result = numbers(name, values)
    outside = result[(result < 0) | (result > 1)]
    if outside.size:
        raise ValueError(f"{name} must be from 0 to 1, got {outside[0]:g}. Write 99% as 0.99.")
    return result


def weights(name: str, values: ArrayLike, length: int) -> Floats:
    """Return `length` probabilities that sum to one, as a read-only array."""
    result = probabilities(name, values)
    if result.shape != (length,):
        raise ValueError(f"{name} must list {length} probabilities, one for each value, got {result.size}.")
    if abs(result.sum() - 1) > 1e-9:
        raise ValueError(f"{name} must sum to 1, got {result.sum():.10g}. Divide them by their sum.")
    return frozen(result / result.sum())


def frozen(values: ArrayLike) -> Floats:
    """Return a read-only float copy."""
    result = np.array(values, dtype=float)
    result.flags.writeable = False
    return result


def like(values: ArrayLike) -> Any:
    """Return a Python scalar for a result with no dimensions, and an array otherwise."""
    result = np.asarray(values)
    return result.item() if result.ndim == 0 else result
