"""A file that holds a run-off triangle, in the long layout or the wide."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..maths.reserving.triangle import looks_incremental, observed_lengths
from .dates import date
from .figures import figure
from .layout import filled, fold, is_value, key
from .loading import open_table
from .table import TOTAL, Column, Table
from .text import Row, Source

MAX_SIDE = 2000

_ORIGIN = (
    r"(?:origin|accident|acc|underwriting|uw|policy|occurrence|loss|cohort) ?(?:year|yr|period"
    r"|quarter|month|date)"
    r"|origin|accident|cohort|ay|uwy|uy|year of (?:origin|accident)|anfalljahr|schadenjahr"
)
_LAG = r"(?:development|dev) ?(?:lag|age|months?)|lag|delay|age|maturity"
_DEVELOPMENT = (
    r"(?:development|dev|calendar|valuation|payment|evaluation) ?(?:year|yr|period|quarter|date)?|dy"
    r"|cy|abwicklungsjahr"
)
_PERIOD = re.compile(
    r"(?:(?:dev\w*?|dy|d|lag|delay|age|year|yr|y|months?|m|period|q|x|jahr) ?)*(\d{1,4})(?: 0+)?(?: ?"
    r"(?:months?|mths?|mos?|m|years?|yrs?))?"
)


def read_triangle(
    path: Source,
    column: Column | None = None,
    *,
    incremental: bool = False,
    origin: Column | None = None,
    development: Column | None = None,
    where: Mapping[Column, object] | None = None,
    header: int | bool | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Return the running totals in a CSV, TSV or .xlsx file, by origin (down) and development (across).

    A *wide* file looks like the result. A *long* file has a row for each cell. Development may be
    given as an age or as a calendar year. A zero is an amount and an empty cell is missing: the
    future is NaN, and a hole anywhere else is an error that names it.

    - `incremental`: the file holds each period's payments, which are to be added up.
    - `column`, `origin`, `development`: the columns of a long file, if they are not found by name.

    The other arguments are those of `read_claims`.

    >>> rt.read_triangle(b"year,1,2\\n2023,100,50\\n2024,120,", incremental=True)
    development      1      2
    origin
    2023         100.0  150.0
    2024         120.0    NaN
    """
    with open_table(
        path,
        where=where,
        header=header,
        sheet=sheet,
        decimal=decimal,
        separator=separator,
        encoding=encoding,
        is_header=_is_wide_header,
    ) as table:
        periods = _periods(table.names)
        three = (
            not table.has_header
            and len(table.used()) == 3 < len(table.rows)
            and all(table.cells(table.used()[2]))
        )
        if column is not None or development is not None or three or (table.has_header and len(periods) < 2):
            cells = _long(table, column, origin, development)
        else:
            cells = _wide(table, periods, origin)
        frame = _arrange(cells)
        if (unused := cells.development.nunique() - cells.dropna().development.nunique()) > 0:
            table.notes.append(f"left out the development periods that have no amounts ({unused} in all)")
        observed_lengths(frame.to_numpy(), list(frame.index), list(frame.columns))
        if incremental:
            frame = frame.cumsum(axis=1)
        elif looks_incremental(frame.to_numpy()):
            table.notes.append(
                "the rows fall so often that they look like each period's payments, not running totals; "
                "if they are, pass incremental=True"
            )
    return frame


def _periods(names: list[str]) -> dict[int, int]:
    """Return the development period of each column that is named for one, as in ``12`` or ``Dev 3``."""
    matches = (_PERIOD.fullmatch(key(_label(name))) for name in names)
    return {k: int(match[1]) for k, match in enumerate(matches) if match}


def _is_wide_header(row: Row) -> bool:
    """Say whether a row numbers the periods in even steps, as amounts hardly ever do."""
    periods = sorted(_periods(row.cells).values())
    steps = set(np.diff(periods))
    if len(periods) < 2 or len(periods) < sum(map(is_value, filled(row))) or 0 in steps:
        return False
    if len(periods) == len(row.cells) < 4:
        return False  # It could be the first row of a long table.
    return min(steps) in (1, 3, 6, 12) and (periods[0] <= 15 or min(steps) == 1)


def _label(cell: str) -> Any:
    """Return an origin or a development as a whole number if it is one, and otherwise as its text."""
    if one := figure(cell):
        whole = [v for v in (one.point, one.comma) if v is not None and v.is_integer() and abs(v) < 1e9]
        if whole:
            return int(min(whole))
    return cell


def _origins(table: Table, k: int) -> list[Any]:
    labels = [_label(cell) for cell in table.cells(k)]
    numbered = sum(isinstance(label, int) for label in labels) > len(labels) / 2
    for i, label in enumerate(labels):
        if label == "" or (numbered and not isinstance(label, int)):
            raise ValueError(
                f"{table.place(i, k)} is not an origin like the others. Correct it or remove the row."
            )
    spelling: dict[str, Any] = {}
    return [spelling.setdefault(fold(str(label)), label) for label in labels]


def _long(
    table: Table, column: Column | None, origin: Column | None, development: Column | None
) -> pd.DataFrame:
    used = table.used()
    in_order = (
        [[k] for k in used]
        if len(used) == 3 and not table.named(f"{_ORIGIN}|{_LAG}|{_DEVELOPMENT}")
        else None
    )

    def pick(given: Column | None, argument: str, what: str, *choices: list[int]) -> int:
        if given is not None:
            return table.find(given, argument)
        return table.only(next(filter(None, choices), []), what, argument)

    guess = in_order or [[], [], []]
    down = pick(origin, "origin", "the origins", table.named(_ORIGIN), table.named("year|period"), guess[0])
    across = pick(
        development,
        "development",
        "the development periods",
        table.named(_LAG),
        table.named(_DEVELOPMENT),
        guess[1],
    )
    table.drop_totals([down, across])
    free = [
        k
        for k in table.numeric()
        if k not in (down, across, *table.named(f"{_ORIGIN}|{_LAG}|{_DEVELOPMENT}"))
    ]
    named = table.named(r".*(?:cum|paid|incurred|claims|loss|amount|values?|payment).*")
    k = pick(column, "column", "the amounts", [k for k in free if k in named], free)
    if column is None and len(free) > 1:
        table.notes.append(f"took the amounts from column {table.label(k)}")
    ages = []
    for i, cell in enumerate(table.cells(across)):
        age = _label(cell)
        if not isinstance(age, int) and (age := _periods([cell]).get(0)) is None:
            raise ValueError(
                f"{table.place(i, across)} is not a development period. Give a whole number: an age "
                "or a year."
            )
        ages.append(age)
    return pd.DataFrame(
        {
            "origin": _origins(table, down),
            "development": ages,
            "amount": table.numbers([k])[:, 0],
            "row": [row.number for row in table.rows],
        }
    )


def _wide(table: Table, periods: dict[int, int], origin: Column | None) -> pd.DataFrame:
    rest = [k for k in table.used() if k not in periods]
    table.drop_totals(rest)
    down: int | None = None
    if origin is not None:
        down = table.find(origin, "origin")
    elif table.has_header and rest:
        named = table.named(_ORIGIN) or table.named("year|period")
        down = next((k for k in named + rest if k in rest and not TOTAL.fullmatch(table.names[k])), None)
    elif rest:
        # With no header, the first column holds origins if it is text or counts in ones, and else amounts.
        first = table.cells(rest[0])
        steps = np.abs(np.diff([label for label in map(_label, first) if isinstance(label, int)]))
        if not any(map(figure, first)) or (steps == 1).sum() > steps.size / 2:
            down = rest[0]
    rest = [k for k in rest if k != down]
    if not table.has_header:
        periods = {k: age for age, k in enumerate(rest, 1)}
    elif rest:
        for k in set(rest) & set(table.numeric()):
            if min(periods) - 1 <= k < max(periods) and not re.fullmatch(r"[^\d#]{4,}", table.names[k]):
                raise ValueError(
                    f"column {k + 1} holds amounts, but its name {table.names[k]!r} is not a development "
                    "period like the others. Correct the name or remove the column."
                )
        table.notes.append(f"left out column {table.listing(rest)} (not a development period)")
    if len(periods) < 2:
        raise ValueError("a triangle needs two development periods or more, across the page or in a column.")
    origins = list(range(1, len(table.rows) + 1)) if down is None else _origins(table, down)
    return pd.DataFrame(
        {
            "origin": [label for label in origins for _ in periods],
            "development": [*periods.values()] * len(origins),
            "amount": table.numbers([*periods]).ravel(),
            "row": np.repeat([row.number for row in table.rows], len(periods)),
        }
    )


def _arrange(cells: pd.DataFrame) -> pd.DataFrame:
    """Return the triangle of a list of cells, with every origin and development period in its place."""
    twice = cells[cells.duplicated(["origin", "development"], keep=False)]
    if len(twice):
        first = twice.astype(object).iloc[0]
        same = twice[(twice.origin == first.origin) & (twice.development == first.development)]
        raise ValueError(
            f"origin {first.origin}, development {first.development} is given twice, in rows {first.row} and "
            f"{same.row.iloc[1]}. If the file holds several triangles, pick one with where={{column: value}}."
        )
    origins = cells.origin.unique().tolist()
    cells = cells.dropna()
    if cells.empty:
        raise ValueError("it has no amounts.")
    numbered = all(isinstance(label, int) for label in origins)
    if cells.development.min() >= 1000:
        if not numbered or min(origins) < 1000:
            raise ValueError("development is in calendar years, so the origins must be years too.")
        cells = cells.assign(development=cells.development - cells.origin + 1)
        early = cells[(cells.development < 1) & (cells.amount != 0)]
        if len(early):
            raise ValueError(
                f"row {early.row.iloc[0]} has an amount dated before its origin, {early.origin.iloc[0]}."
            )
        cells = cells[cells.development >= 1]
    ages = _even(cells.development.unique().tolist(), "development")
    if numbered and max(origins) < 10_000:
        origins = _even(origins, "origin")
    elif all(dates := [date(str(label)) for label in origins]):
        day_first = all(one and one.day_first for one in dates)
        order = {label: one[not day_first] or one[day_first] for label, one in zip(origins, dates) if one}
        origins.sort(key=lambda label: str(order[label]))
    else:
        counts = cells.origin.value_counts()
        origins.sort(key=lambda label: -counts.get(label, 0))
    if min(len(origins), len(ages)) < 2 or len(origins) > MAX_SIDE:
        raise ValueError(
            f"it has {len(origins):,} origins and {len(ages)} development periods. A triangle needs "
            "from 2 to "
            f"{MAX_SIDE:,} of each."
        )
    frame = cells.pivot(index="origin", columns="development", values="amount")
    return frame.reindex(index=pd.Index(origins, name="origin"), columns=pd.Index(ages, name="development"))


def _even(labels: list[int], what: str) -> list[int]:
    """Return the labels in order, refusing a gap among them."""
    labels = sorted(labels)
    steps = np.diff(labels)
    if len(labels) > MAX_SIDE:
        raise ValueError(f"it has {len(labels):,} {what} periods, and the limit is {MAX_SIDE:,}.")
    if len(set(steps)) > 1:
        k = int((steps > steps.min()).argmax())
        raise ValueError(
            f"the {what} periods jump from {labels[k]} to {labels[k + 1]}. Add those between, even if "
            "nothing was paid."
        )
    return labels
