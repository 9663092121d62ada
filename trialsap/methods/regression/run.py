"""One analysis by a regression, from its sample to its rows."""

from dataclasses import replace
from typing import Any

from trialsap.core.results import Result
from trialsap.methods.entry import Sample
from trialsap.methods.regression import curves, effects, reasons
from trialsap.methods.regression.design import ARM, Design, curve, design_of
from trialsap.methods.regression.fitted import fit_design
from trialsap.methods.regression.model import Regression


def run(model: Regression, sample: Sample, options: Any) -> list[Result]:
    """The fit fails when none of the effects that it is for can be estimated."""
    sample, left_out = model.prepare(sample, options)
    fitted = fit_design(model, options, sample, _design(sample, options))
    spec = options.trend or options.interaction
    if spec:
        main = list((curves.trend_rows if options.trend else curves.interaction_rows)(fitted, spec))
    else:
        main = list(effects.arm_effects(fitted))
    effects.require_an_estimate(main[:1] if spec else main)
    if not spec:
        main += effects.joint_test(fitted)
    notes = [left_out, *reasons.notes(fitted)]
    rows = [effects.noted(row, notes) for row in main]
    if sample.subgroup:
        rows += effects.interaction_estimates(fitted, main)
    rows += model.extras(fitted, options)
    if getattr(options, "means", False):
        rows += effects.least_squares_means(fitted)
    if not sample.subgroup:
        names = [name for name in dict.fromkeys(options.adjust) if not spec or name != spec.variable]
        rows += effects.covariate_rows(fitted, names)
    rows += effects.parameter_rows(fitted)
    return [replace(row, n=len(sample)) for row in rows]


def likelihood_ratio(model: Regression, sample: Sample, options: Any, name: str) -> tuple[float, float]:
    """The chi-square of one covariate, and its degrees of freedom, which are 0 if it is redundant."""
    sample, _ = model.prepare(replace(sample, subgroup=None), options)
    design = _design(sample, options)
    others = tuple(other for other in options.adjust if other != name)
    return fit_design(model, options, sample, design).likelihood_ratio(design.columns((name,)), others)


def _design(sample: Sample, options: Any) -> Design:
    design = design_of(sample, options.adjust, arm=not options.trend)
    if spec := options.trend or options.interaction:
        design = design.plus({spec.variable: curve(spec, sample)}, (spec.variable,))
    return design.plus({}, (ARM, spec.variable)) if options.interaction else design
