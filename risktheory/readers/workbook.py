"""From an .xlsx workbook to rows of text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from .figures import Exact
from .text import MAX_BYTES, Row

MAX_CELLS = 5_000_000
_NO_RESULT = re.compile(rb"</(?:\w+:)?f>(?!\s*<(?:\w+:)?v>[^<])")


def read_sheet(data: bytes, sheet: str | int | None) -> tuple[list[Row], list[str]]:
    """Return the rows of a sheet, and notes on the other sheets that were passed over.

    With no `sheet` named, the one visible sheet that holds a table of numbers is taken.
    """
    with warnings.catch_warnings():
        warnings.simplefilter(
            "ignore"
        )  # openpyxl remarks on styles and extensions, which do not matter here.
        try:
            with closing(_open(data, values=True)) as book:
                sheets = {page.title: list(_rows(page)) for page in _candidates(book, sheet)}
            name = _choose(sheets)
            _check_formulas(data, name)
        except (zipfile.BadZipFile, KeyError, OSError, SyntaxError, EOFError, TypeError):
            raise ValueError(
                "it is damaged, or is an archive or spreadsheet of another kind than .xlsx. "
                "Save the table again as CSV or .xlsx."
            ) from None
    others = [repr(title) for title, rows in sheets.items() if rows and title != name]
    return sheets[name], [f"read sheet {name!r}, and not {', '.join(others)}"] if others else []


def _open(data: bytes, values: bool) -> Any:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist() if part.filename.endswith(".xml")) > MAX_BYTES:
            raise ValueError(
                f"unpacked, it is over the limit of {MAX_BYTES // 10**6} MB. Save the sheet as CSV."
            )
    return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _candidates(book: Any, sheet: str | int | None) -> list[Any]:
    pages = book.worksheets
    if sheet is None:
        return [page for page in pages if page.sheet_state == "visible"] or pages
    named = [page for page in pages if page.title.strip().casefold() == str(sheet).strip().casefold()]
    if named or (isinstance(sheet, int) and 1 <= sheet <= len(pages)):
        return named[:1] or [pages[int(sheet) - 1]]
    titles = ", ".join(repr(page.title) for page in pages)
    raise ValueError(f"there is no sheet {sheet!r}. Give one of {titles}, or its place counting from 1.")


def _choose(sheets: dict[str, list[Row]]) -> str:
    sizes = {
        name: sum(any(isinstance(cell, Exact) or cell[:1].isdigit() for cell in row.cells) for row in rows)
        for name, rows in sheets.items()
    }
    largest = max(sizes, key=lambda name: sizes[name])
    tables = [name for name, size in sizes.items() if size > 2 or size == sizes[largest] > 0]
    if len(tables) > 1:
        raise ValueError(f"sheets {', '.join(map(repr, tables))} all hold numbers. Choose one with sheet=.")
    return largest


def _rows(page: Any) -> Iterator[Row]:
    page.reset_dimensions()  # Some programs record the wrong extent, which would cut the table short.
    count = 0
    for number, row in enumerate(page.iter_rows(), 1):
        if (count := count + len(row)) > MAX_CELLS:
            raise ValueError(
                f"sheet {page.title!r} is over the limit of {MAX_CELLS:,} cells. Save it as CSV."
            )
        if any(cells := [_text(cell) for cell in row]):
            yield Row(number, cells)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown = cell.number_format or ""
        if "%" in shown and '"%"' not in shown and "\\%" not in shown:
            return Exact(f"{100 * value:.15g}%")
        return Exact(repr(value).removesuffix(".0"))
    return str(value).strip()


def _check_formulas(data: bytes, name: str) -> None:
    """Refuse formulas that were never calculated, which would pass for empty cells."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = (archive.read(part) for part in archive.namelist() if part.endswith(".xml"))
        if not any(_NO_RESULT.search(part) for part in parts):
            return
    with closing(_open(data, values=True)) as values, closing(_open(data, values=False)) as formulas:
        values[name].reset_dimensions()
        formulas[name].reset_dimensions()
        for stored, written in zip(values[name].iter_rows(), formulas[name].iter_rows()):
            for value, formula in zip(stored, written):
                if formula.data_type == "f" and value.value is None and value.data_type == "n":
                    raise ValueError(
                        f"cell {formula.coordinate} holds a formula with no stored result. "
                        "Open the workbook in a spreadsheet and save it again."
                    )
