"""The names in the books, and the check that each part's value must pass."""

import difflib
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

LINE_PARTS = (
    *("price", "exposure", "retention", "frequency", "severity"),
    *("premiums", "reinsurance", "expenses", "losses", "reserves"),
)
COMPANY_PARTS = (
    *("mix", "returns", "extra_expenses", "borrowing", "debt_rate"),
    *("tax", "new_capital", "dividends", "barrier"),
)

SUMMED = (
    *("volume", "expected", "premiums", "written", "reinsurance", "expenses", "losses", "paid", "claims"),
    *("outstanding", "reserves", "premium_reserve"),
)
"""The entries of a line that add up to the company's."""

LEVELS = (
    *("price_index", "volume", "outstanding", "reserves", "premium_reserve"),
    *("debt", "tax_losses", "assets", "liabilities", "margin", "solvency", "barrier"),
)
"""The entries that are reported for time 0 as well."""

_LEAST = dict.fromkeys(("price", "exposure", "retention", "frequency", "new_capital", "dividends"), 0.0)
_LEAST |= {"severity": 1e-12, "returns": -1.0, "debt_rate": -1.0}


def checked(name: str, value: Any, paths: int | None = None, when: str = "") -> Any:
    """Return a part's value: a float or, if `paths` is given, perhaps a read-only array of that length."""
    if type(value) is float and _LEAST.get(name, -1e300) <= value < math.inf:
        return value
    try:
        result = None if value is None or isinstance(value, str | bytes) else np.array(value, dtype=float)
    except (TypeError, ValueError):
        result = None
    if result is None or result.shape not in ((), (paths,)):
        wanted = "a function of the year" if paths is None else f"one for each of the {paths:,} paths"
        got = f"{value!r:.60}" if result is None else f"an array of shape {result.shape}"
        raise ValueError(f"{name}{when} must be one number or {wanted}, got {got}.")
    low, high = result.min(), result.max()
    if math.isnan(low) or (name != "retention" and (math.isinf(low) or math.isinf(high))):
        raise ValueError(f"{name}{when} is missing (NaN) or infinite. Look for a division by zero.")
    if low < _LEAST.get(name, -math.inf):
        raise ValueError(f"{name}{when} cannot be below {_LEAST[name]:g}, got {low:g}.")
    result.flags.writeable = False
    return result if result.ndim else float(result)


def plus(amount: Any, other: Any) -> Any:
    """Return the sum. Most entries are nothing in most companies, and then no new array is made."""
    return amount if type(other) is float and not other else amount + other


def unknown(name: str, kind: str, known: Iterable[str]) -> str:
    """Return a message that refuses `name`, with the nearest known name or else all of them."""
    names = list(known)
    near = difflib.get_close_matches(str(name), names, 1)
    return f"{name!r} is not {kind}. " + (
        f"Did you mean {near[0]!r}?" if near else f"Use {', '.join(names)}."
    )
