import pytest

from tests.support.regression import counts, effect
from trialsap.stats.fit import FitError


def test_the_risk_difference_exists_where_the_binomial_model_reaches_a_risk_of_one():
    """R: m <- lm(y ~ arm + g); coef(m)[2]; sqrt(sandwich::sandwich(m)[2, 2])."""
    data = counts(("C", "a", 10, 10), ("T", "a", 9, 10), ("C", "b", 6, 10), ("T", "b", 2, 10))
    with pytest.raises(FitError):
        effect("identity_binomial", data, adjust=["g"])
    row = effect("linear_robust", data, adjust=["g"])
    assert (row.statistic, row.value, row.se) == ("risk_difference", pytest.approx(-0.25), pytest.approx(0.113192314))


def test_an_arm_with_no_events_is_not_taken_to_have_a_known_risk():
    with pytest.raises(FitError, match="nobody in T had an event"):
        effect("linear_robust", counts(("C", "a", 3, 10), ("T", "a", 0, 10)))
