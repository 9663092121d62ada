"""The MenSS and PBS trials, as Andrea Gabrio packaged them in missingHE. Their data is not part of the project.

Published figures are from Tables 3 and 4 of Gabrio, Hunter, Mason and Baio (arXiv:1805.07149v2). The others were
recomputed from the files, without trialsap.
"""

from pathlib import Path

import pytest

from trialsap.core.shipped import shipped
from trialsap.workflow.loading import load_plan
from trialsap.workflow.running import execute

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


def by_arm(name):
    """A function that gives a statistic in control and intervention, rounded; and the results."""
    data = DATA / name / f"{name}.csv"
    if not data.is_file():
        pytest.skip(f"{data.name} is not beside the project")
    results = execute(load_plan(shipped("saps") / f"{name}.yaml"), data).results

    def both(statistic, digits=0, **keys):
        rows = (results.get(statistic=statistic, arm=arm, **keys) for arm in ("Control", "Intervention"))
        return [round(row.value, digits) for row in rows]

    return both, results


@pytest.mark.parametrize("name", ["menss", "pbs"])
def test_the_plans_are_sound(name):
    assert load_plan(shipped("saps") / f"{name}.yaml").warnings == ()


def test_menss_gives_its_published_and_recomputed_figures():
    both, results = by_arm("menss")
    assert (both("size", analysis="Table 1"), both("size", analysis="Table 2")) == ([75, 84], [27, 19])
    assert both("mean", 2, analysis="Table 2", outcome="baseline_utility") == [0.92, 0.83]
    assert both("sd", 2, analysis="Table 2", outcome="baseline_utility") == [0.11, 0.25]
    assert both("mean", 4, outcome="qalys") == [0.9039, 0.9019]
    assert both("mean", 2, outcome="cost") == [208.07, 189.21]
    gain = results.get(outcome="qalys", method="linear", arm="Intervention", statistic="mean_difference")
    assert (round(gain.value, 4), round(gain.se, 4)) == (0.0319, 0.0275)


def test_pbs_gives_its_published_and_recomputed_figures():
    both, _ = by_arm("pbs")
    assert (both("size", analysis="Table 1"), both("size", analysis="Table 2")) == ([136, 108], [108, 96])
    means = [both("mean", 2, analysis="Table 2", outcome="visits.utility", time=month) for month in ("0", "6", "12")]
    assert means == [[0.49, 0.56], [0.50, 0.64], [0.49, 0.62]]
    assert both("mean", 4, outcome="qalys") == [0.4921, 0.6128]
    assert both("mean", 2, outcome="cost") == [3047.10, 5711.02]
