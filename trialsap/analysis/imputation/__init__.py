"""Multiple imputation of a dataset, the pooling of its results, and tipping points."""

from trialsap.analysis.imputation.imputer import Filled, Imputer
from trialsap.analysis.imputation.pooling import diagnostic_blanks, diagnostics, pool, pool_chi_square
from trialsap.analysis.imputation.tipping import tipping_blanks, tipping_rows

__all__ = [
    "Filled",
    "Imputer",
    "diagnostic_blanks",
    "diagnostics",
    "pool",
    "pool_chi_square",
    "tipping_blanks",
    "tipping_rows",
]
