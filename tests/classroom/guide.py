"""The files and commands of the instructor's guide, read from its pages."""

import re
import shlex
from pathlib import Path

import nbformat

BOOK = Path(__file__).parents[2] / "book"


def fences(page, *languages):
    text = (BOOK / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```(?:{'|'.join(languages)})\n(.*?)\n```$", text)


def commands(page):
    return [shlex.split(line) for fence in fences(page, "sh") for line in fence.splitlines()]


def write_own_exercise(folder, old="", new=""):
    """Write the worked example into `folder`, with one piece of its text replaced."""
    pieces = fences("teaching/own-exercises.md", "py", "md")
    assert any(old in piece for piece in pieces)
    keys, setup, run, problem, answer = (piece.replace(old, new) for piece in pieces)
    cells = [
        nbformat.v4.new_code_cell(setup, metadata={"tags": ["setup"]}),
        nbformat.v4.new_code_cell(run),
        nbformat.v4.new_markdown_cell(problem, metadata={"tags": ["exercise-mine.1", "problem"]}),
        nbformat.v4.new_code_cell(answer, metadata={"tags": ["exercise-mine.1", "answer"]}),
    ]
    cells[-1].outputs = [nbformat.v4.new_output("stream", text="a stored output")]
    folder.mkdir(exist_ok=True)
    (folder / "keys.py").write_text(keys, encoding="utf-8")
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "master.ipynb")
    return folder
