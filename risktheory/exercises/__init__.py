"""Exercises: the checker, the sheets, and what is needed to write a key."""

from .key import key
from .parts import Choice, Formula, Number, Part, Program

__all__ = ["Choice", "Formula", "Number", "Part", "Program", "key"]
