"""Autoregressive time series (Appendix G): their moments, simulation and fit."""

from .autoregressive import AR
from .fitting import autocorrelation, fit
from .innovations import noise

__all__ = ["AR", "autocorrelation", "fit", "noise"]
