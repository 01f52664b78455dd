"""The mathematics, one topic a module. It needs numpy and scipy alone."""

import pkgutil

import lazy_loader

_topics = [module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")]
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submodules=_topics)
