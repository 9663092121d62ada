"""Derived variables, populations and checks, worked out on a dataset."""

from trialsap.derive.cutting import cut
from trialsap.derive.deriving import candidates, compute, depends_on, derive, evaluate, rederive
from trialsap.derive.examples import run_examples
from trialsap.derive.explaining import explain
from trialsap.derive.writing import write_derived

__all__ = [
    "candidates",
    "compute",
    "cut",
    "depends_on",
    "derive",
    "evaluate",
    "explain",
    "rederive",
    "run_examples",
    "write_derived",
]
