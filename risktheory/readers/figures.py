"""Numbers as people write them: decimal and thousands marks, signs, currencies and per cent."""

import math
import re
import unicodedata
from typing import NamedTuple

_MISSING = {
    "",
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "<na>",
    "nan",
    "null",
    "none",
    ".",
    "..",
    "...",
    "…",
    ":",
    "-",
    "–",
    "—",
}
CURRENCY = (
    r"[A-Z]{0,2}\$|[£€¥₹₩₽₺₪₫₴₦₱฿¢円元]|(?i:[dns]?kr\.?|zł|Kč|Ft|S?Fr\.?|Rs\.?|lei|руб\.?|euros?)|R"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|DKK|SEK|NOK|ISK|PLN|CZK|HUF|RON|ZAR|BRL|MXN|HKD|SGD"
    r"|KRW|TRY|ILS|FIM"
)
_PARTS = re.compile(
    rf"(?P<before>[-+( ]*)(?P<unit>{CURRENCY})?(?P<inner>[-+( ]*)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?)(?P<power>[eE][-+]?[0-9]+)?(?:[.,]-(?!\)))?"
    rf"(?P<close>[-) ]*)(?P<suffix>{CURRENCY}|%)?(?P<after>[-) ]*)"
)
PLAIN = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]+)?")
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "\u200b": "", "\u200e": "", "\u200f": ""})


def _notation(decimal: str, group: str) -> re.Pattern[str]:
    # Groups are of three digits, or of two before the last three as in India.
    grouped = rf"[1-9]\d{{0,2}}([{group}' ])(?:\d{{3}}\1)*\d{{3}}"
    if group == ",":
        grouped += r"|[1-9]\d?(?:,\d\d)+,\d{3}"
    return re.compile(rf"(?:\d*|{grouped})(?:[{decimal}]\d*)?")


_NOTATIONS = {".": _notation(".", ","), ",": _notation(",", ".")}


class Exact(str):
    """A number that a workbook stores as a number, so that its point is sure to be a decimal point."""

    __slots__ = ()


class Figure(NamedTuple):
    """A cell's value with a decimal point and with a decimal comma (None where that fails), and its unit."""

    point: float | None
    comma: float | None
    unit: str


def is_missing(cell: str) -> bool:
    """Say whether a cell is empty, or holds one of the usual marks for no value."""
    return cell.casefold() in _MISSING


def figure(cell: str) -> Figure | None:
    """Return the readings of a cell as a number, or None if it has none.

    >>> figure("(€1.234,50)"), figure("1,234"), figure("about 12")
    (Figure(point=None, comma=-1234.5, unit='€'), Figure(point=1234.0, comma=1.234, unit=''), None)
    """
    if isinstance(cell, Exact):
        value = float(cell.removesuffix("%"))
        return Figure(value, value, "%" * cell.endswith("%"))
    if len(cell) > 60 or any(unicodedata.category(character) == "No" for character in cell):
        return None  # A footnote mark such as ¹ would otherwise turn into a digit.
    parts = _PARTS.fullmatch(unicodedata.normalize("NFKC", cell).translate(_LOOKALIKES).lstrip("'"))
    if not parts or (parts["unit"] and parts["suffix"]):
        return None
    sign = "^".join([parts["before"] + parts["inner"], parts["close"] + parts["after"]]).replace(" ", "")
    if sign not in ("^", "+^", "-^", "^-", "(^)"):
        return None
    readings: list[float | None] = []
    for mark, notation in _NOTATIONS.items():
        value = math.nan
        if notation.fullmatch(parts["digits"]):
            value = float(
                re.sub(rf"[^\d{mark}]", "", parts["digits"]).replace(",", ".") + (parts["power"] or "")
            )
        readings.append((value if sign in ("^", "+^") else -value) if math.isfinite(value) else None)
    if readings == [None, None]:
        return None
    return Figure(readings[0], readings[1], parts["unit"] or parts["suffix"] or "")


def decimal_mark(found: Figure) -> str | None:
    """Return the decimal mark that a figure proves, if only one reading of it is possible."""
    return "," if found.point is None else "." if found.comma is None else None
