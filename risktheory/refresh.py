"""`python -m risktheory.refresh [NOTEBOOK...]`, for authors: remake what is generated from the notebooks.

It clears the outputs of lessons and masters and makes each master's sheet. With no notebook named it
does so for all, and writes the manual's generated pages too.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from nbformat import NotebookNode

from . import _manual, _notebooks
from .course import errata
from .exercises import sheets


def cleared(notebook: NotebookNode) -> NotebookNode:
    """Return a notebook as it is committed: sources, tags and cell ids, and the standard kernel."""
    notebook.metadata = NotebookNode(kernelspec=_notebooks.KERNEL, language_info={"name": "python"})
    for cell in notebook.cells:
        cell.metadata = NotebookNode(tags=tags) if (tags := _notebooks.tags(cell)) else NotebookNode()
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return notebook


def pages() -> dict[Path, str]:
    """Return what each generated page of the manual should hold."""
    made = _manual.pages() | {"errata.md": errata.page()}
    return {_notebooks.course_root() / "book" / name: content for name, content in made.items()}


def wanted(paths: Sequence[Path] = ()) -> dict[Path, str]:
    """Return what each of these notebooks, and each file made from them, should hold."""
    files = {} if paths else pages()
    for path in paths or _notebooks.lessons() + _notebooks.masters():
        notebook = cleared(_notebooks.read(path))
        files[path] = _notebooks.text(notebook)
        if path.parent.name == "solutions":
            sheet = path.parent.parent / "notebooks" / "exercises" / path.name
            files[sheet] = _notebooks.text(sheets.sheet(notebook))
    return files


def refresh(paths: Sequence[Path] = ()) -> list[Path]:
    """Write the files that are out of date. Return the sheets left alone, as someone has worked in them."""
    kept = []
    for path, content in wanted(paths).items():
        if path.exists() and path.read_text(encoding="utf-8") == content:
            continue
        if (
            path.parent.name == "exercises"
            and path.exists()
            and not sheets.is_untouched(_notebooks.read(path))
        ):
            kept.append(path)
        else:
            _notebooks.write_whole(path, content)
    return kept


if __name__ == "__main__":
    if worked := refresh([Path(name).resolve() for name in sys.argv[1:]]):
        sys.exit(
            "\n".join(f"{path} has been worked in. Move it away, then run this again." for path in worked)
        )
