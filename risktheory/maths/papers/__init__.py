"""The models of three simulation papers, each of which runs on the paper's inputs or on your own.

- `seal`: the capital that carries a small insurer through fifteen years.
- `bohman`: Bohman and Grenander's mutual excess of loss pool.
- `arata`: credibility, a captive, black lung benefits, insurance charges and reserve intervals.
"""

from . import arata, bohman, seal

__all__ = ["arata", "bohman", "seal"]
