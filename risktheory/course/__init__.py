"""What the lessons are built with: pictures, slider panels, and comparison with the printed numbers."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submodules=["plot"])
