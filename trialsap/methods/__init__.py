"""The built-in methods, each as one entry: its options, the outcomes that it suits, its fit and its words.

An entry imports its estimator inside the function that fits, so that `check` loads no statistics.
"""

import importlib
import pkgutil
from functools import cache

from trialsap.methods import builtin
from trialsap.methods.entry import Method
from trialsap.methods.statistics import COMMON, Statistic


@cache
def methods() -> dict[str, Method]:
    """Every built-in method, by name."""
    names = sorted(module.name for module in pkgutil.iter_modules(builtin.__path__))
    modules = [importlib.import_module(f"{builtin.__name__}.{name}") for name in names]
    return {method.name: method for module in modules for method in getattr(module, "METHODS", ())}


@cache
def statistics() -> dict[str, Statistic]:
    """Every statistic that a method writes, by name."""
    own = [statistic for method in methods().values() for statistic in method.own_statistics]
    return {statistic.name: statistic for statistic in (*COMMON, *own)}
