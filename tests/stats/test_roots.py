import math

import pytest

from trialsap.stats.fit import FitError
from trialsap.stats.roots import solve


@pytest.mark.parametrize("guess", [-30, 0, math.log(5), 40])
def test_the_root_is_found_from_either_side(guess):
    assert solve(lambda x: math.exp(x) - 5, guess) == pytest.approx(math.log(5), rel=1e-10)


def test_a_function_that_never_reaches_zero_fails():
    with pytest.raises(FitError, match="no finite solution"):
        solve(lambda x: math.atan(x) + 2)
