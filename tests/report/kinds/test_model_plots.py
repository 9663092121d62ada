import numpy as np
import pytest

from tests.support.figures import block, fault, layers
from trialsap.document.charts import Band, Guide, Line, Points

PLAN = """
trialsap: 1
trial: {name: T}
data:
  arm: arm
  control: B
  variables:
    arm: {type: category, levels: [A, B]}
    dose: {type: number}
    y: {type: number}
    cost: {type: number}
    ended: {type: boolean}
methods:
  checked: {use: linear, checks: [normality]}
  trend: {use: linear, trend: {variable: dose, reference: 0}}
  hazards: {use: cox, checks: [proportional_hazards]}
  money: {use: cost_effectiveness, thresholds: [100], draws: 200}
  survivors: {use: survivor_effect, alive: ended, weights: exponential, b: [0]}
outcomes:
  later: {variable: y, methods: [survivors]}
  y: {variable: y, methods: [checked, trend]}
  wait: {time: y, event: ended, methods: [hazards]}
  value: {cost: cost, effect: y, methods: [money]}
"""
DATA = "arm,dose,y,cost,ended\nA,2,4,900,y\nA,3,6,950,y\nA,5,11,940,y\nB,0,1,10,y\nB,1,2,30,y\nB,4,6,20,y\n"


def test_residuals_stand_against_fitted_values_and_against_normal_scores():
    figure = block(PLAN, "kind: residuals, outcome: y", DATA)
    (spread,), (scores,) = layers(figure, Points), layers(figure, Points, 1)
    assert list(spread.x) == pytest.approx([7, 7, 7, 3, 3, 3])
    assert list(scores.y) == pytest.approx([-3, -2, -1, -1, 3, 4])
    # R: qnorm(ppoints(6))
    assert list(scores.x[:3]) == pytest.approx([-1.2815516, -0.6433454, -0.2018935])


def test_a_cox_model_has_a_schoenfeld_residual_for_each_event():
    assert sorted(layers(block(PLAN, "kind: residuals, outcome: wait", DATA), Points)[0].x) == [1, 2, 4, 6, 6, 11]


def test_a_fitted_curve_starts_from_no_effect_at_its_reference():
    # The slope of y on dose is 32 / 17.5.
    figure = block(PLAN, "kind: fitted_curve, outcome: y", DATA)
    (line,), (band,) = layers(figure, Line), layers(figure, Band)
    assert (line.y[0], line.y[-1]) == pytest.approx((0, 5 * 32 / 17.5))
    assert band.lower[-1] < line.y[-1] < band.upper[-1]


def test_with_equal_survival_the_survivors_distributions_are_the_plain_ones():
    treated, control = layers(block(PLAN, "kind: fitted_curve, outcome: later", DATA), Line)
    assert list(treated.x) == [1, 1, 2, 4, 6, 11]
    assert (list(3 * treated.y), list(3 * control.y)) == (
        pytest.approx([0, 0, 0, 1, 2, 3]),
        pytest.approx([0, 1, 2, 2, 3, 3]),
    )


def test_the_survivors_distributions_have_a_column_for_each_time_and_a_row_for_each_weighting():
    table = '  tables: {visits: {time: month, times: [1, 2, 3], variables: {y: {type: number, column: "y{month}"}}}}'
    plan = PLAN.replace("methods:\n", f"{table}\nmethods:\n").replace("b: [0]", "b: [0, 0.1, 0.2]")
    header, *lines = DATA.splitlines()
    data = "\n".join([f"{header},y1,y2,y3", *(line + f",{n}" * 3 for n, line in enumerate(lines))])
    chart = block(
        plan.replace("later: {variable: y", "later: {variable: visits.y"), "kind: fitted_curve, outcome: later", data
    ).chart
    assert chart.columns == 3
    assert [panel.title for panel in chart.panels] == [f"Month {m}, b = {b}" for b in (0, 0.1, 0.2) for m in (1, 2, 3)]


def test_the_plane_has_effect_across_cost_up_and_a_line_for_the_threshold():
    figure = block(PLAN, "kind: cost_effectiveness_plane, outcome: value", DATA)
    cloud, estimate = layers(figure, Points)
    assert len(cloud.x) == 200 and (estimate.x[0], estimate.y[0]) == pytest.approx((4, 910))
    assert [guide.slope for guide in layers(figure, Guide) if guide.label] == [100]


def test_a_dearer_treatment_is_never_cost_effective_when_nothing_is_paid_for_its_effect():
    (line,) = layers(block(PLAN, "kind: acceptability_curve, outcome: value", DATA), Line)
    assert (line.x[0], line.y[0]) == (0, 0) and (np.diff(line.x) > 0).all()


@pytest.mark.parametrize(
    "keys",
    ["residuals, outcome: y", "residuals, outcome: wait", "fitted_curve, outcome: y"]
    + [f"{kind}, outcome: value" for kind in ("cost_effectiveness_plane", "acceptability_curve")],
)
def test_a_shell_has_its_axes_and_nothing_in_them(keys):
    assert all(panel.y.label and not panel.layers for panel in block(PLAN, f"kind: {keys}").chart.panels)


def test_a_method_that_cannot_give_the_figure_is_refused():
    assert "checks: [normality]" in fault(PLAN, "kind: residuals, outcome: y, method: trend")
    assert "cost_effectiveness" in fault(PLAN, "kind: acceptability_curve, outcome: y")
