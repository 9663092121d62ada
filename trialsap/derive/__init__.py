"""Derived variables, populations and checks, worked out on a dataset."""

from trialsap.derive.cutting import cut
from trialsap.derive.deriving import compute, derive, evaluate, rederive
from trialsap.derive.examples import run_examples
from trialsap.derive.explaining import explain
from trialsap.derive.writing import write_derived

__all__ = ["compute", "cut", "derive", "evaluate", "explain", "rederive", "run_examples", "write_derived"]
