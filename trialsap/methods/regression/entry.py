"""A `Method` from a `Regression`: its shell, its words, and the options that do not go together."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from trialsap.core.results import Result
from trialsap.core.spec import KeyPath
from trialsap.core.wording import listed, number_text
from trialsap.methods.entry import Form, Method, Sample, Setting
from trialsap.methods.regression.model import LINEARITY, STATISTICS, Regression, interaction_statistic, mean_statistic
from trialsap.methods.regression.options import Clustered, Curve, RegressionOptions, Tested
from trialsap.methods.statistics import INTERACTION, TEST, Statistic

Faults = Callable[[Setting, Any], Iterable[tuple[KeyPath, str]]]

CLASHES = (
    ("random", "cluster"),
    ("trend", "interaction"),
    *((key, curve) for key in ("means", "standardise") for curve in ("trend", "interaction")),
)


def regression_method(
    model: Regression,
    *,
    name: str,
    summary: str,
    options: type[RegressionOptions],
    suits: tuple[Form, ...],
    words: str | Callable[[Any], str],
    faults: Faults = lambda setting, options: (),
    own_statistics: tuple[Statistic, ...] = (),
) -> Method:
    """`words` names the plain model, and `faults` need cover only the method's own options."""

    def run(sample: Sample, options: Any) -> Sequence[Result]:
        from trialsap.methods.regression.run import run

        return run(model, sample, options)

    def likelihood_ratio(sample: Sample, options: Any, covariate: str) -> tuple[float, float]:
        from trialsap.methods.regression.run import likelihood_ratio

        return likelihood_ratio(model, sample, options, covariate)

    return Method(
        name=name,
        summary=summary,
        options=options,
        suits=suits,
        run=run,
        blank=lambda setting, options: list(_blank(model, setting, options)),
        words=lambda options: _words(words if isinstance(words, str) else words(options), options),
        faults=lambda setting, options: [*_faults(setting, options), *faults(setting, options)],
        likelihood_ratio=likelihood_ratio if issubclass(options, Tested) else None,
        own_statistics=(*STATISTICS, *own_statistics),
        subgroups=True,
        shares_control=True,
        poolable=True,
    )


def levels_of(setting: Setting) -> tuple[str, ...]:
    """The levels of the subgroup, or one with no name."""
    return setting.variables[setting.subgroup].type.shown_levels if setting.subgroup else ("",)


def clashes(options: Any, *pairs: tuple[str, str]) -> Iterator[tuple[KeyPath, str]]:
    """A fault for each pair of options that are both set."""
    for one, other in pairs:
        if getattr(options, one, None) and getattr(options, other, None):
            yield (one,), f"'{one}' does not go with '{other}'. Remove one of them."


def _blank(model: Regression, setting: Setting, options: Any) -> Iterator[Result]:
    effect, spec = model.effect(options).name, options.trend or options.interaction
    if spec:
        yield from _blank_curve(effect, spec, None if options.trend else setting.treated)
    else:
        yield from (Result(effect, level=level, arm=arm) for level in levels_of(setting) for arm in setting.treated)
        if setting.subgroup or len(setting.arms) > 2:
            yield Result((INTERACTION if setting.subgroup else TEST).name)
    between = interaction_statistic(model.effect(options)).name
    yield from (Result(between, level=level, arm=arm) for level in levels_of(setting)[1:] for arm in setting.treated)
    yield from model.blank_extras(setting, options)
    if getattr(options, "means", False):
        mean = mean_statistic(setting.form).name
        yield from (Result(mean, level=level, arm=arm) for level in levels_of(setting) for arm in setting.arms)
    for name in () if setting.subgroup else dict.fromkeys(options.adjust):
        if name in setting.variables and not (spec and name == spec.variable):
            yield from _blank_covariate(effect, name, setting)


def _blank_curve(effect: str, spec: Curve, arms: list[str] | None) -> Iterator[Result]:
    yield Result((TEST if arms is None else INTERACTION).name)
    if spec.knots:
        yield Result(LINEARITY.name)
    for arm in arms or [""]:
        if arm:
            yield from (Result(effect, arm=arm, level=level) for level in [*map(number_text, spec.at)] or [""])
        if not spec.knots:
            yield Result(effect, arm=arm, term=spec.variable)
    if arms is None:
        yield from (Result(effect, term=f"{spec.variable}={number_text(x)}") for x in spec.at)
    elif not spec.knots:
        yield Result(effect, term=spec.variable)


def _blank_covariate(effect: str, name: str, setting: Setting) -> Iterator[Result]:
    kind = setting.variables[name].type
    if kind.kind in ("number", "integer"):
        yield Result(effect, term=name)
    yield from (Result(effect, term=f"{name}={level}") for level in kind.labels[1:])
    if len(kind.labels) > 2:
        yield Result(TEST.name, term=name)


def _words(model: str, options: Any) -> str:
    parts = []
    if random := getattr(options, "random", None):
        parts.append(f"a random intercept for {random}")
    if cluster := getattr(options, "cluster", None):
        errors = f"GEE, {options.correlation} correlation" if isinstance(options, Clustered) else "sandwich errors"
        parts.append(f"clustering by {cluster} ({errors})")
    if spec := options.trend or options.interaction:
        shape = f"a restricted cubic spline of {spec.variable}" if spec.knots else f"{spec.variable} as a linear term"
        parts.append(f"{shape} {'in place of' if options.trend else 'interacting with'} the arm")
    if getattr(options, "test", "") == "likelihood_ratio":
        parts.append("likelihood-ratio tests")
    return f"{model}{',' if ' with ' in model else ''} with {listed(parts)}" if parts else model


def _faults(setting: Setting, options: Any) -> Iterator[tuple[KeyPath, str]]:
    yield from clashes(options, *CLASHES)
    if setting.shared_control and getattr(options, "standardise", False):
        yield ("standardise",), "'standardise' does not go with 'shared_control'. Name other methods for the subgroup."
    if "correlation" in options.model_fields_set and not options.cluster:
        yield ("correlation",), "'correlation' needs 'cluster'. Name the clusters, or remove it."
    if (random := getattr(options, "random", None)) in options.adjust:
        yield ("random",), f"'{random}' is a covariate too, which leaves it no variance. Keep one of the two."
    for key in filter(lambda key: getattr(options, key, None), ("cluster", "robust")):
        if getattr(options, "test", "") == "likelihood_ratio":
            yield ("test",), f"a likelihood-ratio test would ignore '{key}'. Use 'test: wald'."
        if getattr(options, "select", None):
            yield ("select",), f"its likelihood-ratio tests would ignore '{key}'. List the covariates in 'adjust'."
    for key in filter(lambda key: getattr(options, key), ("trend", "interaction")):
        spec = getattr(options, key)
        if setting.subgroup:
            yield (key,), f"'{key}' does not go with a subgroup. Name other methods for the subgroup."
        if spec.knots and spec.per != 1:
            yield (key, "per"), "a spline has no single slope. Remove 'per', and list values under 'at'."
        if key == "interaction" and spec.reference is not None:
            yield (key, "reference"), "an interaction compares each arm with control. Remove 'reference'."
        if setting.imputed and (len(spec.knots) == 1 or (key == "trend" and spec.at and spec.reference is None)):
            yield (key,), "quantiles can differ between imputations. Give the positions of knots, and any 'reference'."
