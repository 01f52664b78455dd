"""Arguments that hold one value a year, as the life and pension models take them."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import between, common_shape, finite
from ._checks import Floats, frozen, whole

MAX_PATH_YEARS = 5_000_000


def schedule(name: str, values: ArrayLike) -> Floats:
    """Return one number, or one series, as a read-only array."""
    result = finite(name, values)
    if result.ndim > 1 or not result.size:
        raise ValueError(f"{name} must be one number or one series, got shape {result.shape}.")
    return frozen(result)


def each_year(name: str, values: ArrayLike, years: int) -> Floats:
    """Return a number repeated for `years` years, or the first so many values of a series."""
    result = schedule(name, values)
    if result.ndim and result.size < years:
        raise ValueError(f"{name} must cover {years} years, got {result.size}. One number stands for all.")
    return result[:years] if result.ndim else np.full(years, result)


def economy(years: int | None, paths: int | None, **rates: ArrayLike) -> list[Floats]:
    """Return the named rates as arrays (years, paths). Each is a number, a series or (paths, years)."""
    arrays = {name: between(name, x, -1, mend="Write -5% as -0.05.") for name, x in rates.items()}
    for name, x in arrays.items():
        if x.ndim > 2 or not x.size:
            raise ValueError(f"{name} must be a number, a series or an array (paths, years), got {x.shape}.")
        if x.mean() >= 1:
            raise ValueError(f"{name} averages {x.mean():g}, which looks like per cent. Write 5% as 0.05.")
    shape = common_shape(**arrays)
    if not shape and years is None:
        raise ValueError(f"years must be given when {' and '.join(rates)} are single numbers.")
    rows, columns = (1, 1, *shape)[-2:]
    years = columns if years is None else whole("years", years, 1)
    paths = rows if paths is None else whole("paths", paths, 1)
    if rows not in (1, paths) or columns not in (1, years):
        raise ValueError(f"years and paths ask for {paths, years}, but the rates have shape {shape}.")
    whole("years times paths", years * paths, most=MAX_PATH_YEARS)
    return [np.broadcast_to(x, (paths, years)).T for x in arrays.values()]


def by_path(rows: ArrayLike) -> Floats:
    """Return results gathered year by year as a read-only array (paths, years)."""
    result = frozen(rows).T
    if not np.isfinite(result).all():
        raise ValueError("The amounts overflow over so many years. Ask for fewer, or lower the rates.")
    return result
