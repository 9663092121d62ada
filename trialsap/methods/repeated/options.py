"""The options of `repeated`, and the statistics that it writes."""

from typing import Annotated, Literal

from trialsap.core.spec import ONE_OR_MANY, Flag
from trialsap.methods.options import Covariates
from trialsap.methods.regression import Tested, WithMeans
from trialsap.methods.statistics import Statistic

ARM_BY_TIME = Statistic("arm_by_time", "Arm-by-time interaction", "test")
TIME_EFFECT = Statistic("time_effect", "Time", "test")
CORRELATION = Statistic("correlation", "Correlation within a participant", "plain", detail=True)
COVARIANCE = Statistic("covariance", "Covariance", "plain", detail=True)
OBSERVATIONS = Statistic("observations", "Observations", "count", detail=True)
OBSERVATIONS_EACH = Statistic("observations_each", "Observations for a participant", "plain", detail=True)
MINUS_2_LOG_LIKELIHOOD = Statistic("minus_2_log_likelihood", "−2 restricted log likelihood", "plain", detail=True)
AIC = Statistic("aic", "AIC", "plain", detail=True)
BIC = Statistic("bic", "BIC", "plain", detail=True)
MODEL_TEST = Statistic("model_test", "All coefficients (Wald)", "test", detail=True)
INDEPENDENCE = Statistic("independence", "Against independent residuals (likelihood ratio)", "test", detail=True)

STATISTICS = tuple(value for value in list(vars().values()) if isinstance(value, Statistic))


class RepeatedOptions(WithMeans, Tested):
    """The options of `repeated`."""

    covariance: Literal["ar1", "compound_symmetry", "unstructured"]
    """The covariance of a participant's residuals."""
    lag: Literal["row", "visit"] = "row"
    """What an AR(1) lag counts: a participant's rows that have a value, or the table's scheduled times."""
    by_time: Flag = False
    """Fit time and arm × time, and give the effect at each time as well as their average."""
    time_effect: Flag = False
    """Give each time its own mean, with one effect of the arm for all times."""
    covariates_by_time: Covariates = []
    """Covariates that have their own coefficient at each time, such as the baseline value."""
    df: Literal["infinite", "satterthwaite", "kenward_roger"] = "infinite"
    """`infinite` gives z and chi-square tests, and the others t and F. `kenward_roger` also adjusts the errors."""
    checks: Annotated[list[Literal["normality"]], ONE_OR_MANY] = []
    """`normality` adds the Anderson-Darling test of the scaled residuals."""

    @property
    def timed(self) -> bool:
        """Whether the model has a term for time."""
        return self.by_time or self.time_effect
