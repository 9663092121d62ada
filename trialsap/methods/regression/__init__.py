"""What regressions share: design matrices, estimability, separation, contrasts, tests and their rows.

`regression_method` makes a `Method` from a `Regression`, whose kernel fits a design matrix. A method that needs
more can use `design.Design` and `fitted.Fitted` directly.
"""

from trialsap.methods.regression.entry import regression_method
from trialsap.methods.regression.model import Regression
from trialsap.methods.regression.options import Clustered, Mixed, RegressionOptions, Tested, WithMeans

__all__ = ["Clustered", "Mixed", "Regression", "RegressionOptions", "Tested", "WithMeans", "regression_method"]
