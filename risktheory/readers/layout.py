"""Where the table is among a file's rows: below the titles and the header, and above the notes."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from .dates import date
from .figures import CURRENCY, figure, is_missing
from .text import Row, find_separator, split

TOP = 40  # The header is looked for in this many rows.

_UNIT = re.compile(
    rf"[(\[].*[)\]]|-+|(?:in )?(?:(?:{CURRENCY}|%|'?000s?|(?i:k|mn?|bn|mio\.?|thousands?|millions?"
    rf"|years?|months?"
    r"|units?|index|per ?cent|pounds|dollars|kroner|date|yyyy\S*|dd\S*|text|number))\s*)+"
)
_FAULT = re.compile(r"#[A-Z/0]+[!?]|#{3,}|(?i:[-+]?inf(?:inity)?)")
_USUAL_NAME = re.compile(r"\b(?:year|date|time|period|month|origin|development|amount|paid|total|id)\b")
_NOTE = re.compile(
    r"#(?![A-Z/0]+[!?]?$|##+$)|[*†]+ ?[^\W\d]|(?i:sources?|notes?|quelle|generated|exported|end of)\b"
)


def fold(text: str) -> str:
    """Return text without differences of case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def key(name: object) -> str:
    """Return a column's name without the case, spacing and punctuation that do not tell names apart."""
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", str(name)))
    return " ".join(re.findall(r"[^\W_]+|[%#$£€]", text))


def is_value(cell: str) -> bool:
    """Say whether a cell is a number or a date."""
    return bool(cell) and (figure(cell) is not None or date(cell) is not None)


def filled(row: Row) -> list[str]:
    """Return the cells of a row that are not empty."""
    return [cell for cell in row.cells if cell]


def choose_separator(text: str, decimal: str | None, one_column: bool) -> str | None:
    """Return the separator of a table of numbers, which may be one column with commas in its numbers."""
    sample = text[:100_000]
    lines = [line for line in sample.splitlines()[:400] if line.strip(' ,;\t"')]
    found = find_separator(sample)
    if found not in (None, ",") or (found and not one_column):
        return found
    whole = [figure(line.strip().strip('"')) is not None for line in lines]
    if sum(whole) > len(lines) / 2 or (found is None and any(whole) and " " not in lines[-1].strip()):
        first = whole.index(True)
        numbers = [line for line, fits in zip(lines, whole) if fits]
        commas = {line.count(",") for line in numbers if '"' not in line}
        above = lines[first - 1] if first else ""
        if commas <= {0}:
            # Only a program that separates by commas puts quotes round a number with a comma in it.
            quoted = any("," in line for line in numbers) and ("," not in above or '"' in above)
            return "," if quoted else None
        if "," in above and '"' not in above and commas == {above.count(",")}:
            return ","
        if '"' in above and len(split(above, ",")[0].cells) > 1:
            return ","
        leads = [line.split(",")[0].strip() for line in numbers]
        if (
            len(leads) > 2
            and all(map(str.isdecimal, leads))
            and all(int(b) - int(a) == 1 for a, b in pairwise(leads))
        ):
            return ","  # The first field counts rows or years.
        if first == 0 and commas == {1} and decimal is None:
            raise ValueError(
                f"{numbers[0].strip()!r} could be one number or two columns. Pass decimal=',' or decimal='.' "
                "for one number, or separator=',' for two columns."
            )
        return None
    spaced = sum(len(words := line.split()) > 1 and is_value(words[-1]) for line in lines)
    if spaced > len(lines) / 2 and (found is None or sum("," in line for line in lines) < len(lines) / 2):
        return " "
    return found


def is_note(row: Row) -> bool:
    """Say whether a row is a comment or a footnote."""
    cells = filled(row)
    return bool(_NOTE.match(cells[0])) and (len(cells) == 1 or not any(map(is_value, cells)))


def is_units(row: Row) -> bool:
    """Say whether a row holds only units, such as ``£000`` or ``(years)``."""
    return all(_UNIT.fullmatch(cell) for cell in filled(row))


def find_header(rows: list[Row], is_header: Callable[[Row], bool] | None) -> tuple[int | None, int]:
    """Return the places in `rows` of the header (None if it has none) and of the first row of data.

    `is_header` recognises a header that general rules would miss, such as one made of numbers.
    """
    top = rows[:TOP]
    values = [{k for k, cell in enumerate(row.cells) if is_value(cell)} for row in rows[: 5 * TOP]]
    seen = Counter(k for row in values for k in row)
    columns = {k for k, count in seen.items() if count > seen.most_common(1)[0][1] / 2}
    width = len({k for row in rows[: 5 * TOP] for k, cell in enumerate(row.cells) if cell})

    def names(i: int) -> bool:
        named = {
            k for k, cell in enumerate(top[i].cells) if not is_missing(cell) and not _FAULT.fullmatch(cell)
        }
        wide = len(named) > 1 or width == 1 or not top[i].cells[0]
        plain = (
            not values[i] & columns and not is_note(top[i]) and not (i and is_units(top[i]) and names(i - 1))
        )
        return wide and plain and 2 * len(named & columns) >= max(len(columns), 1)

    def detail(i: int) -> bool:
        """A line such as "Exported, 2024-01-31", which stands above the table."""
        cells = filled(top[i])
        if is_note(top[i]) or not values[i]:
            return True
        if len(cells) > 2 or is_value(cells[0]):
            return False
        gap = any(b.number > a.number + 1 and names(k) for k, (a, b) in enumerate(pairwise(top[i:]), i + 1))
        return (
            cells[0].endswith(":")
            or (width > 2 and len(columns) > 1)
            or (gap and not any(map(names, range(i))))
        )

    recognised = [i for i, row in enumerate(top) if is_header and is_header(row)]
    data = next((i for i in range(len(top)) if not detail(i)), len(top))
    if recognised and recognised[0] <= data:
        return recognised[0], recognised[0] + 1
    if not columns:
        return 0, 1
    candidates = [i for i in range(data) if names(i)]
    if not candidates:
        # Rows that could be data with a fault in it are kept, so that the fault is reported.
        while data and not is_note(top[data - 1]):
            cells = filled(top[data - 1])
            if not (values[data - 1] or len(cells) > 1 or is_missing(cells[0]) or _FAULT.fullmatch(cells[0])):
                break
            data -= 1
        return None, data
    block = candidates[-1:]
    while block[0] - 1 in candidates and top[block[0]].number == top[block[0] - 1].number + 1:
        block.insert(0, block[0] - 1)

    def merit(i: int) -> tuple[int, ...]:
        """Rank rows that touch. The earliest wins a tie, so that a faulty row of data cannot hide."""
        text = key(" ".join(top[i].cells))
        title = width == 1 and len(text.split()) > 2
        return (
            len(set(filled(top[i]))),
            not re.search(r"\d", text),
            len(_USUAL_NAME.findall(text)),
            not title,
            -i,
        )

    best = max(block, key=merit)
    return best, best + 1


def names_column(column: object) -> Callable[[Row], bool] | None:
    """Return a test for the header, as the row that holds this name, or None if `column` is no name."""
    return (lambda row: key(column) in map(key, filled(row))) if isinstance(column, str) else None
