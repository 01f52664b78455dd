"""The data sets that ship with the course."""

import tomllib
from importlib.resources import files
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_FOLDER = files("risktheory.readers") / "data"


def manifest() -> dict[str, dict[str, Any]]:
    """Return the title, source, licence and units of each data set, by name."""
    return tomllib.loads((_FOLDER / "manifest.toml").read_text(encoding="utf-8"))


def dataset(name: str | None = None) -> "pd.DataFrame":
    """Return a fresh copy of a shipped data set or, with no name, a table of them all.

    Its `attrs` hold the title, source, licence and units. Rates are fractions: 0.05 is 5%.

    >>> fires = rt.dataset("danish")
    >>> len(fires), fires.attrs["units"]
    (2167, {'amount': 'million Danish kroner at 1985 values'})
    """
    import pandas as pd

    entries = manifest()
    if name is None:
        listing = pd.DataFrame.from_dict(entries, orient="index")
        return listing[["title", "source", "licence"]].rename_axis("name")
    key = str(name).strip().lower().replace("-", "_")
    if key not in entries:
        raise ValueError(
            f"name must be one of {', '.join(entries)}; got {name!r}. "
            "For a file of your own, use read_claims, read_series or read_triangle."
        )
    with (_FOLDER / f"{key}.csv").open(encoding="utf-8") as file:
        table = pd.read_csv(file)
    table.attrs = entries[key]
    return table
