"""The expression language: parsing, type-checking against a plan's names, and evaluation on whole columns."""

from trialsap.expr import operations
from trialsap.expr.functions import across, aggregates, along, dates, draws, lookups, values
from trialsap.expr.registry import FUNCTIONS, Function
from trialsap.expr.syntax import ExpressionError, parse

__all__ = ["ExpressionError", "Function", "functions", "operations", "parse"]

_GROUPS = [module.GROUP for module in (values, dates, aggregates, along, across, lookups, draws)]


def functions() -> list[Function]:
    """Every function of the language, in the order of the reference."""
    return sorted(FUNCTIONS.values(), key=lambda function: _GROUPS.index(function.group))
