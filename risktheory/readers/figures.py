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
_NIL = re.compile(rf"({CURRENCY}) *-|- +({CURRENCY})")  # zero, in a spreadsheet's accounting format
PLAIN = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]+)?")
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "\u200b": "", "\u200e": "", "\u200f": ""})


def _notation(decimal: str, group: str) -> re.Pattern[str]:
    # Groups are of three digits, or of two before the last three as in India.
    grouped = rf"[1-9]\d{{0,2}}([{group}' ])(?:\d{{3}}\1)*\d{{3}}"
    if group == ",":
        grouped += r"|[1-9]\d?(?:,\d\d)+,\d{3}"
    return re.compile(rf"(?:\d*|{grouped})(?:[{decimal}]\d*)?")


_NOTATIONS = [
    (_notation(".", ","), str.maketrans(".", ".", ",' ")),
    (_notation(",", "."), str.maketrans(",", ".", ".' ")),
]
_SIGNS = {"0": 1, "+0": 1, "-0": -1, "0-": -1, "(0)": -1}
_RAISED = re.compile("[²³¹\u2070-\u209f\u2460-\u24ff]")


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
    if len(cell) > 60:
        return None
    if not cell.isascii():
        if _RAISED.search(cell):
            return None  # A footnote mark such as ¹ would otherwise turn into a digit.
        cell = unicodedata.normalize("NFKC", cell).translate(_LOOKALIKES)
    parts = _PARTS.fullmatch(cell.lstrip("'"))
    if not parts:
        nil = _NIL.fullmatch(cell)
        return nil and Figure(0.0, 0.0, nil[1] or nil[2])
    before, unit, inner, digits, power, close, suffix, after = parts.groups("")
    sign = _SIGNS.get(f"{before}{inner}0{close}{after}".replace(" ", ""))
    if sign is None or (unit and suffix):
        return None
    point, comma = (
        sign * float(digits.translate(tidy) + power) if notation.fullmatch(digits) else None
        for notation, tidy in _NOTATIONS
    )
    if (point is None and comma is None) or math.isinf(point or 0) or math.isinf(comma or 0):
        return None
    return Figure(point, comma, unit or suffix)


def decimal_mark(found: Figure) -> str | None:
    """Return the decimal mark that a figure proves, if only one reading of it is possible."""
    return "," if found.point is None else "." if found.comma is None else None
