"""Figures of what a method found: fitted curves, residuals, and cost-effectiveness."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.core.results import Result
from trialsap.core.wording import counted, in_sentence, listed, number_text
from trialsap.document.charts import Axis, Band, Guide, Key, Layer, Line, Panel, Pen, Points
from trialsap.document.model import Paragraph
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.kinds.model_plots import (
    Economic,
    FittedCurve,
    OfMethod,
    Residuals,
    curve_of,
    curve_statistic,
)
from trialsap.plan.routes import PlannedMethod
from trialsap.report.context import Context, Laid
from trialsap.report.estimates import is_covariate, sentence
from trialsap.report.numbers import statistic_of
from trialsap.report.outcomes import outcome_label, rows_of
from trialsap.report.plots import pen_of, percent_text, plot_figure, with_unit
from trialsap.report.rows import time_label

_ROWS_IN_A_FIGURE = {2: 4, 3: 5}
"""By the number of columns."""


@dataclass(frozen=True)
class _Fit:
    """One method's rows in one analysis."""

    context: Context
    output: OfMethod
    analysis: Analysis
    method: PlannedMethod

    @property
    def rows(self) -> list[Result]:
        return [row for row in rows_of(self.context, self.analysis) if row.method == self.method.name]

    def holding(self, key: str) -> list[Result]:
        return [row for row in self.rows if key in row.series]

    def pen(self, arm: str) -> Pen:
        return pen_of(self.context.plan, self.analysis.arm, arm)

    def title(self, row: Result, *more: str) -> str:
        table = self.analysis.table
        when = time_label(self.context, table, row.time, row.outcome) if row.time and table else ""
        return ", ".join(filter(None, [row.level, when, *more]))

    def laid(
        self,
        title: str,
        panels: Sequence[Panel],
        legend: Sequence[Key],
        notes: Iterable[str],
        columns: int | None = None,
    ) -> Laid:
        """With no panels, the reason stands in place of the figure."""
        title, populations = f"{title} {in_sentence(self.analysis.label)}", [self.analysis.population]
        said = [row.note for row in self.rows if row.status and not is_covariate(row)]
        if not panels:
            reasons = dict.fromkeys(said or ["The model gave nothing to draw."])
            return Laid([Paragraph(reason) for reason in reasons], populations, title)
        below = [*(sentence(row.model) for row in self.rows[:1] if row.model), *notes, *said]
        most = (columns or 2) * _ROWS_IN_A_FIGURE[columns or 2]
        pages = [panels[at : at + most] for at in range(0, len(panels), most)]
        figures = [
            plot_figure(
                self.context, self.output, page, legend, f"{title}.", below if page is pages[-1] else (), columns
            )
            for page in pages
        ]
        return Laid(figures, populations, title)


def fitted_curve(context: Context, output: FittedCurve) -> Laid:
    fit = _Fit(context, output, *output.chosen(context.plan))
    spec = curve_of(fit.method.first)
    if spec is None:
        return _survivors(fit)
    variable, panels, notes = context.plan.variables[spec.variable], [], []
    planned = Result("", series={"statistic": curve_statistic(fit.analysis, fit.method.first).name, "curves": {}})
    for row in [planned] if context.shell else [row for row in fit.holding("curves") if row.series["curves"]]:
        about, curve = statistic_of(row.series["statistic"]), row.series
        up = Axis(context.word(about.label))
        if about.scale in ("ratio", "proportion"):
            words, ratio = up.label, about.scale == "ratio"
            up = (
                Axis(f"{words}, log scale", scale="log")
                if ratio
                else Axis(f"{words} (percentage points)", scale="percent")
            )
        layers: list[Layer] = [Guide(y=float(about.scale == "ratio"))] if curve["curves"] else []
        for arm, band in curve["curves"].items():
            pen = fit.pen(arm) if arm else Pen()
            layers += [Band(curve["x"], band["lower"], band["upper"], pen), Line(curve["x"], band["value"], pen)]
            notes.append(f"The curve compares {arm} with {fit.analysis.control}." if arm else "")
        if "reference" in curve:
            reference = f"{curve['reference']:.4g} {variable.unit or ''}".strip()
            notes.append(f"Each value of {in_sentence(variable.label)} is compared with {reference}.")
        if len(curve.get("knots", ())):
            notes.append(f"Knots are at {listed(f'{knot:.4g}' for knot in curve['knots'])}.")
        panels.append(Panel(Axis(with_unit(variable)), up, tuple(layers), fit.title(row)))
    notes.append(f"The band is a pointwise {percent_text(fit.method.first.options.confidence)} confidence interval.")
    arms = dict.fromkeys(arm for row in fit.holding("curves") for arm in row.series["curves"] if arm)
    title = f"Fitted curve, by {in_sentence(variable.label)}, for"
    return fit.laid(title, panels, [Key(arm, fit.pen(arm)) for arm in arms], notes)


def _survivors(fit: _Fit) -> Laid:
    """Two or three times have a column each, and each weighting a row."""
    axes = Axis(outcome_label(fit.analysis)), Axis("Survivors at or below (%)", 0, 1, "percent")
    rows = fit.holding("values")
    terms, times = [row.term for row in rows], len({row.time for row in rows})
    panels, control = [Panel(*axes)] * fit.context.shell, fit.analysis.control
    for row in sorted(rows, key=lambda row: terms.index(row.term)):
        x = np.append(row.series["values"][:1], row.series["values"])
        curves = ((row.arm, row.series["treated"]), (control, row.series["control"]))
        layers = tuple(Line(x, np.append(0, y), fit.pen(arm), steps=True) for arm, y in curves)
        panels.append(Panel(*axes, layers, fit.title(row, fit.context.numbers.threshold(row.term))))
    legend = [Key(arm, fit.pen(arm)) for arm in fit.context.in_order(fit.analysis.arms, control)]
    return fit.laid("Weighted distribution of", panels, legend, (), times if times in _ROWS_IN_A_FIGURE else None)


def residuals(context: Context, output: Residuals) -> Laid:
    fit = _Fit(context, output, *output.chosen(context.plan))
    if fit.analysis.form == "survival":
        note = "The line is the fitted log hazard ratio. A trend in the points speaks against proportional hazards."
        return fit.laid("Scaled Schoenfeld residuals for", list(_schoenfeld(fit)), (), [note])
    panels = []
    for row in [Result("")] if context.shell else fit.holding("fitted"):
        spread: tuple[Layer, ...] = ()
        scores: tuple[Layer, ...] = ()
        for own in context.measured(time=row.time, statistic="n", outcome=row.outcome):
            spread = (Points(row.series["fitted"], row.series["residuals"], look="cloud"), Guide())
            line = Guide(y=own.series["middle"], slope=own.series["slope"])
            scores = (Points(own.series["x"], own.series["y"], look="cloud"), line)
        panels.append(Panel(Axis("Fitted value"), Axis("Residual"), spread, fit.title(row, "Residuals")))
        panels.append(Panel(Axis("Normal score"), Axis("Residual"), scores, fit.title(row, "Normal Q-Q plot")))
    return fit.laid("Residual plots for", panels, (), ["The line of the Q-Q plot passes through the quartiles."])


def _schoenfeld(fit: _Fit) -> Iterator[Panel]:
    across, variables = Axis(with_unit(fit.analysis.setting.outcome["time"])), fit.context.plan.variables
    if fit.context.shell:
        yield Panel(across, Axis("Residual"))
    for row in fit.holding("coefficient"):
        name, _, level = row.term.partition("=")
        label = ": ".join(filter(None, [variables[name].label if name in variables else name, level])) or row.arm
        layers = (Points(row.series["time"], row.series["residuals"], look="cloud"), Guide(y=row.series["coefficient"]))
        yield Panel(across, Axis(f"Residual for {in_sentence(label)}"), layers, fit.title(row, label))


def plane(context: Context, output: Economic) -> Laid:
    fit = _Fit(context, output, *output.chosen(context.plan))
    effect, cost = (in_sentence(with_unit(fit.analysis.setting.outcome[role])) for role in ("effect", "cost"))
    axes, thresholds = (Axis(f"Difference in {effect}"), Axis(f"Difference in {cost}")), _thresholds(fit)
    guides = [Guide(x=0), Guide(), *(Guide(slope=value, label=label) for value, label in thresholds if value)]
    panels, notes = [Panel(*axes)] * context.shell, []
    for row in fit.holding("cost"):
        own = {
            one.statistic: one.value for one in fit.rows if (one.arm, one.level, one.term) == (row.arm, row.level, "")
        }
        cloud = Points(row.series["effect"], row.series["cost"], Pen(fit.pen(row.arm).colour), "cloud")
        x, y = (np.array([own[f"incremental_{role}"]], float) for role in ("effect", "cost"))
        title = fit.title(row, f"{row.arm} against {fit.analysis.control}")
        panels.append(Panel(*axes, (cloud, *guides, Points(x, y, Pen(None, 3))), title))
        notes.append(f"The points are {counted(len(cloud.x), 'bootstrap sample')}, and the diamond is the estimate.")
    notes += ["Below a dashed line, the treatment is cost-effective at that willingness to pay."] * bool(thresholds)
    return fit.laid("Cost-effectiveness plane for", panels, (), notes)


def acceptability(context: Context, output: Economic) -> Laid:
    fit = _Fit(context, output, *output.chosen(context.plan))
    outcome = fit.analysis.setting.outcome
    unit = f" ({outcome['cost'].unit})" if outcome["cost"].unit else ""
    across = Axis(f"Willingness to pay for one unit of {in_sentence(outcome['effect'].label)}{unit}", 0)
    axes, panels = (across, Axis("Probability cost-effective (%)", 0, 1, "percent")), []
    guides = [Guide(x=value, label=label) for value, label in _thresholds(fit)]
    for level in fit.analysis.levels or [""]:
        rows = [row for row in fit.holding("probability") if row.level == level]
        lines = [Line(row.series["thresholds"], row.series["probability"], fit.pen(row.arm)) for row in rows]
        if lines or context.shell:
            panels.append(Panel(*axes, (*guides, *lines) if lines else (), level))
    treated, control = fit.analysis.setting.treated, fit.analysis.control
    note = f"The share of bootstrap samples in which {listed(treated, 'or')} has more net benefit than {control}."
    return fit.laid("Acceptability curve for", panels, [Key(arm, fit.pen(arm)) for arm in treated], [note])


def _thresholds(fit: _Fit) -> list[tuple[float, str]]:
    return [(x, fit.context.numbers.threshold(number_text(x))) for x in fit.method.first.options.thresholds]


LAYOUTS = {
    "fitted_curve": fitted_curve,
    "residuals": residuals,
    "cost_effectiveness_plane": plane,
    "acceptability_curve": acceptability,
}
