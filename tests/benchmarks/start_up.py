"""From a new interpreter to a first quantile, against importing gemact."""

import subprocess
import sys
from functools import partial

from timing import best_of

WORK = {
    "risktheory, to a first quantile": (
        "import risktheory as rt; rt.Compound(rt.Poisson(100), rt.LogNormal(0, 1.5)).ppf(0.99)"
    ),
    "importing gemact": "import gemact",
}

if __name__ == "__main__":
    print("| Work | Seconds |\n| --- | ---: |")
    for name, code in WORK.items():
        run = partial(subprocess.run, [sys.executable, "-c", code], check=True, capture_output=True)
        print(f"| {name} | {best_of(run, 3):.2f} |")
