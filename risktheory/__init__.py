"""Practical risk theory: the engine behind the course, and the tools that its notebooks use.

The public names are those of ``__init__.pyi``. Each is loaded when it is first used.
"""

import lazy_loader

__version__ = "0.1.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
