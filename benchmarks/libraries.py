"""What a library would cost in place of an estimator of our own: the CPU time of a fit, and of the import.

Run `python benchmarks/libraries.py`. Each fit has 1,600 rows and five covariates, and each import comes on top of
scipy.special, which a run has loaded anyway.
"""

import sys
import time
import warnings
from collections.abc import Callable, Iterator

from timing import measure, print_table

N = 1600


def milliseconds(fit: Callable[[], object]) -> str:
    def once() -> float:
        start = time.process_time()
        fit()
        return time.process_time() - start

    return f"{1000 * min(once() for _ in range(5)):.1f}"


def imports() -> Iterator[list[str]]:
    base = measure([sys.executable, "-c", "import scipy.special"], 3)
    for name in ("statsmodels.genmod.generalized_linear_model", "lifelines", "scipy.stats", "scipy.optimize"):
        cost = measure([sys.executable, "-c", f"import scipy.special, {name}"], 3)
        yield [name, f"{cost.cpu - base.cpu:.2f}", f"{cost.megabytes - base.megabytes:.0f}"]


def fits() -> Iterator[list[str]]:
    import numpy as np
    import statsmodels.api as sm
    from statsmodels.miscmodels.ordinal_model import OrderedModel

    from trialsap.stats.regression import glm, linear, ordinal
    from trialsap.stats.survival.cox import cox

    random = np.random.default_rng(1)
    slopes, site = random.normal(size=(N, 5)), random.integers(0, 26, N)
    x, score = sm.add_constant(slopes), 0.3 * slopes[:, 0] + 0.3 * np.sin(site) + random.logistic(size=N)
    event, grade, days = (score > 1) * 1.0, np.digitize(score, [-1, 1]) * 1.0, np.ceil(100 * np.exp(-score / 2))
    pairs = {
        "logistic": (lambda: glm.logistic(x, event), lambda: sm.GLM(event, x, sm.families.Binomial()).fit(tol=1e-13)),
        "proportional odds": (
            lambda: ordinal.proportional_odds(slopes, grade),
            lambda: OrderedModel(grade, slopes, distr="logit").fit(method="newton", disp=0),
        ),
        "Cox": (lambda: cox(slopes, days, site > 8), lambda: sm.PHReg(days, slopes, site > 8).fit()),
        "random intercept": (lambda: linear.random_intercept(x, score, site), lambda: sm.MixedLM(score, x, site).fit()),
    }
    for name, pair in pairs.items():
        yield [name, *map(milliseconds, pair)]


if __name__ == "__main__":
    print_table(["import", "CPU, s", "MB"], imports())
    with warnings.catch_warnings(action="ignore"):
        print_table(["fit", "ours, ms", "statsmodels, ms"], fits())
