"""Coverage of imputed intervals: python benchmarks/coverage/imputation.py [TRIALS] [NAME...]

Each trial goes through a whole plan. A prognostic variable `z`, which the analysis does not use, makes outcomes
missing at its high end in one arm and at its low end in the other, so complete cases are biased.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import special

from trialsap.analysis.run import analyse
from trialsap.core.seeds import stream
from trialsap.data import read_dataset
from trialsap.derive import derive
from trialsap.workflow.loading import load_plan

N = 400
ARM = np.arange(N) % 2
NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(60)

PLAN = """
trialsap: 1
trial: {{name: Coverage}}
data:
  arm: arm
  control: Control
  variables:
    arm: {{type: category, levels: {{0: Control, 1: Active}}}}
    z: {{type: number}}
    y: {type}
derived: {{outcome: '{outcome}'}}
outcomes: {{outcome: {{variable: outcome, methods: [{method}]}}}}
sensitivity:
  imputed: {{outcomes: [outcome], impute: {{variables: [y], predictors: [z], m: 20, {impute}}}}}
"""


def odds_ratio(risk):
    """The marginal odds ratio, from the risk given the arm and z."""
    control, active = (WEIGHTS @ risk(arm, NODES) / WEIGHTS.sum() for arm in (0, 1))
    return active / (1 - active) / (control / (1 - control))


def chances(arm, z):
    return special.softmax([0 * z, 0.3 * arm - 0.7 * z, 0.5 * arm + z], axis=0)


NUMBER = ("{type: number}", "y", "linear", 0.3, lambda random, z: 0.3 * ARM + z + random.normal(size=N))
BOOLEAN = (
    "{type: boolean}",
    "y",
    "logistic",
    odds_ratio(lambda arm, z: special.expit(0.5 * arm + z - 0.5)),
    lambda random, z: 0.5 * ARM + z + random.logistic(size=N) > 0.5,
)
ORDINAL = (
    "{type: ordinal, levels: {0: Low, 1: Middle, 2: High}}",
    'y == "High"',
    "logistic",
    BOOLEAN[3],
    lambda random, z: np.searchsorted([-0.7, 0.5], 0.5 * ARM + z + random.logistic(size=N)),
)
CATEGORY = (
    "{type: category, levels: {0: A, 1: B, 2: C}}",
    'y == "C"',
    "logistic",
    odds_ratio(lambda arm, z: chances(arm, z)[2]),
    lambda random, z: (random.random(N) > chances(ARM, z).cumsum(axis=0)[:-1]).sum(axis=0),
)

STUDIES = [
    ("predictive mean matching", NUMBER, "method: chained", 0),
    ("predictive mean matching, by arm", NUMBER, "by_arm: true", 0),
    ("predictive mean matching, gaps in z", NUMBER, "method: chained", 0.15),
    ("linear", NUMBER, "models: {y: linear}", 0),
    ("logistic", BOOLEAN, "method: chained", 0),
    ("ordinal", ORDINAL, "method: chained", 0),
    ("multinomial", CATEGORY, "method: chained", 0),
    ("mcmc, number", NUMBER, "method: mcmc", 0),
    ("mcmc, number, gaps in z", NUMBER, "method: mcmc", 0.15),
    ("mcmc, boolean", BOOLEAN, "method: mcmc", 0),
    ("mcmc, category", CATEGORY, "method: mcmc", 0),
]


def study(name, outcome, impute, gaps, trials):
    """Print one line, and say whether imputation covers 93% to 97% where complete cases cover less."""
    kind, expression, method, truth, draw = outcome
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plan.yaml"
        path.write_text(PLAN.format(type=kind, outcome=expression, method=method, impute=impute))
        plan = load_plan(path)
    scale = np.log if method == "logistic" else float
    statistic = "odds_ratio" if method == "logistic" else "mean_difference"
    random, found = stream(1, name), {"main": [], "imputed": []}
    for trial in range(trials):
        z = random.normal(size=N)
        # z is lost only where it plays no part in losing y, which keeps the data missing at random.
        no_z = random.random(N) < gaps
        no_y = random.random(N) < np.where(no_z, 0.1, special.expit(-1 + (2 * ARM - 1) * z))
        frame = pd.DataFrame({"arm": ARM, "z": np.where(no_z, np.nan, z), "y": np.where(no_y, np.nan, draw(random, z))})
        seeded = plan.model_copy(update={"trial": plan.trial.model_copy(update={"seed": trial})})
        results = analyse(seeded, derive(seeded, read_dataset(seeded, frame))).results
        for analysis, rows in found.items():
            row = results.get(outcome="outcome", analysis=analysis, method=method, arm="Active", statistic=statistic)
            rows.append((scale(row.value) - scale(truth), row.lower <= truth <= row.upper))
    (naive_bias, naive), (bias, covered) = (np.mean(rows, axis=0) for rows in found.values())
    print(f"| {name} | {covered:.1%} | {bias:+.3f} | {naive:.1%} | {naive_bias:+.3f} |", flush=True)
    return 0.93 <= covered <= 0.97 and naive < 0.93


if __name__ == "__main__":
    trials, words = int(sys.argv[1]) if sys.argv[1:] else 1000, sys.argv[2:] or [""]
    print("| imputer | coverage | bias | complete cases: coverage | bias |")
    passed = [study(*one, trials) for one in STUDIES if any(word in one[0] for word in words)]
    sys.exit(0 if all(passed) else 1)
