"""Grading a class against `nbgrader autograde`: the same ten exercises, answers and computer.

Each command is run once, from its start to its marks, since a second run would find its work done.
"""

import argparse
import contextlib
import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil

EXERCISES = ["1.x1", "1.4.1", "2.3.1", "2.3.4", "2.3.6", "2.4.1", "2.4.2", "2.4.3", "2.5.1", "2.5.4"]
OURS = [sys.executable, "-c", "from risktheory.cli import main; main()"]
NBGRADER = [sys.executable, "-m", "nbgrader"]
ENV = os.environ | {"PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])}


def measure(command, folder):
    """Return a command's seconds, and the peak megabytes of its own process and of all its processes."""
    start, own, together = time.perf_counter(), 0, 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "stdin": subprocess.DEVNULL}
    with psutil.Popen(command, cwd=folder, env=ENV, **quiet) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                sizes = [one.memory_info().rss / 1e6 for one in [process, *process.children(recursive=True)]]
                own, together = max(own, sizes[0]), max(together, sum(sizes))
            time.sleep(0.2)
    assert process.returncode == 0, f"{command[3:]} failed"
    return time.perf_counter() - start, own, together


def hand_in(release, model, student, path):
    """Write a student's notebook: the model's answers, with a mistake for every third student."""
    notebook = nbformat.read(release, 4)
    for cell in notebook.cells:
        if cell.id.startswith("answer-"):
            source = model[cell.id].replace("< 2.58", "> 2.58") if student % 3 == 0 else model[cell.id]
            cell.source = f"# Student {student}\n{source}"
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def totals(path, id, total):
    with path.open(encoding="utf-8-sig") as file:
        return {row[id]: float(row[total]) for row in csv.DictReader(file)}


def compare(size, with_nbgrader, root):
    measure([*OURS, "assign", "hw", "--exercises", *EXERCISES, "--nbgrader"], root)
    hw, course = root / "hw", root / "hw" / "nbgrader"
    model = {cell.id: cell.source for cell in nbformat.read(hw / "model.ipynb", 4).cells}
    for student in range(size):
        hand_in(hw / "release/hw.ipynb", model, student, root / "in" / f"{student}.ipynb")
    grade = [*OURS, "grade", "hw", "in", "--sandbox"]
    rows = {"risktheory grade": measure(grade, root), "the same again": measure(grade, root)}
    if with_nbgrader:
        rows["risktheory grade --jobs 1"] = measure([*grade, "--rerun", "--jobs", "1"], root)
        measure([*NBGRADER, "generate_assignment", "hw"], course)
        for student in range(size):
            hand_in(
                course / "release/hw/hw.ipynb", model, student, course / f"submitted/{student}/hw/hw.ipynb"
            )
        rows["nbgrader autograde"] = measure([*NBGRADER, "autograde", "hw"], course)
        measure([*NBGRADER, "export"], course)
        assert totals(hw / "marks.csv", "id", "total") == totals(course / "grades.csv", "student_id", "score")
    for name, (seconds, own, together) in rows.items():
        ratio = f"{rows['nbgrader autograde'][0] / seconds:.1f}" if with_nbgrader else ""
        print(f"| {size} | {name} | {seconds:.0f} | {ratio} | {own:.0f} | {together:.0f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[20, 200])
    parser.add_argument("--nbgrader-up-to", type=int, default=200, help="the largest class given to nbgrader")
    options = parser.parse_args()
    print("| Submissions | Command | Seconds | Times nbgrader's speed | Grader, MB | With kernels, MB |")
    print("| ---: | --- | ---: | ---: | ---: | ---: |")
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as folder:
            compare(size, size <= options.nbgrader_up_to, Path(folder))
