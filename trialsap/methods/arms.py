"""What the methods that compare arms directly share: each arm against control, or all arms at once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.core.results import Pooling, Result
from trialsap.core.wording import listed
from trialsap.methods.entry import Sample, Setting
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import INTERACTION, TEST, Statistic
from trialsap.stats.fit import FitError

Run = Callable[[Sample, Any], Sequence[Result]]

CONFOUNDED = "the arm's effect cannot be told apart from those of the covariates"
ONE_LEVEL = "the arms can be compared in fewer than two levels"


def against_control(statistic: Statistic, compare: Run) -> Run:
    """A method's `run`, from a comparison of two arms. `compare` gets a sample that holds just those two.

    A comparison that fails keeps its row, unless all fail. A test in a two-arm trial names no arm.
    """

    def run(sample: Sample, options: Any) -> list[Result]:
        rows: list[Result] = []
        failures: list[FitError] = []
        for code in sample.treated:
            arm = _name(statistic, sample.arms[code], sample.arms)
            pair = sample.take((sample.arm.values == code) | (sample.arm.values == sample.control))
            try:
                for needed in (sample.control, code):
                    if not (pair.arm.values == needed).any():
                        raise FitError(f"nobody in {sample.arms[needed]} can be analysed")
                rows += [_named(row, statistic, arm, len(pair)) for row in compare(pair, options)]
            except FitError as failure:
                failures.append(failure)
                rows.append(not_estimable(statistic, str(failure), arm=arm, n=len(pair)))
        if failures and len(failures) == len(sample.treated):
            raise failures[0]
        return rows

    return run


def blank_against_control(statistic: Statistic) -> Callable[[Setting, Any], list[Result]]:
    """The `blank` that goes with `against_control`."""
    return lambda setting, _: [
        Result(statistic.name, arm=_name(statistic, arm, setting.arms)) for arm in setting.treated
    ]


def across_arms(test: Run) -> Run:
    """A method's `run`, from a test of all arms. An arm with nobody in it is left out, with a note."""

    def run(sample: Sample, options: Any) -> list[Result]:
        sizes = np.bincount(sample.arm.values.astype(np.intp), minlength=len(sample.arms))
        empty = [arm for arm, size in zip(sample.arms, sizes, strict=True) if not size]
        nobody = f"nobody in {listed(empty, 'or')} can be analysed"
        if len(sample.arms) - len(empty) < 2:
            raise FitError(nobody)
        note = f"The test covers the other arms, as {nobody}." if empty else ""
        return [replace(row, n=len(sample), note=f"{row.note} {note}".strip()) for row in test(sample, options)]

    return run


def blank_test(setting: Setting, options: Any) -> list[Result]:
    return [Result(TEST.name)]


def chi_square_row(statistic: float, df: int, **fields: Any) -> Result:
    from trialsap.stats.inference import chi_square_p

    return Result(TEST.name, statistic, p=chi_square_p(statistic, df), df=df, pooling=Pooling("chi_square"), **fields)


def is_treated(pair: Sample) -> Floats:
    """1 in the arm that is compared, and 0 in control."""
    return (pair.arm.values != pair.control).astype(float)


def treated_and_control(pair: Sample) -> tuple[Floats, Floats]:
    """The outcomes in a sample of two arms."""
    values, control = pair.outcome["variable"].values, pair.arm.values == pair.control
    return values[~control], values[control]


def by_arm(sample: Sample) -> list[Floats]:
    """The outcomes in each arm that has any."""
    values = sample.outcome["variable"].values
    return [values[sample.arm.values == code] for code in np.unique(sample.arm.values)]


def strata_of(sample: Sample, names: Sequence[str]) -> tuple[Ints, int]:
    """Each participant's stratum, and the number of strata: the combinations of these variables that occur."""
    codes = np.zeros(len(sample), dtype=np.intp)
    for name in names:
        levels, level = np.unique(sample.variables[name].values, return_inverse=True)
        codes = np.unique(codes * len(levels) + level, return_inverse=True)[1]
    return codes, int(codes.max(initial=0)) + 1


def in_level(sample: Sample, level: str) -> Bools:
    """Who is in a level of the subgroup; everybody, if there is none."""
    if sample.subgroup is None:
        return np.ones(len(sample), dtype=bool)
    column = sample.variables[sample.subgroup]
    return column.values == column.type.labels.index(level)


def too_few(sample: Sample, level: str, codes: Iterable[float]) -> str:
    """Why these arms give no sandwich or bootstrap variance in a level, which needs two in each. Empty if they do."""
    place = f" with {sample.labels.get(sample.subgroup, sample.subgroup)} '{level}'" if sample.subgroup else ""
    for code in codes:
        if (count := np.count_nonzero(in_level(sample, level) & (sample.arm.values == code))) < 2:
            return f"{'only one participant' if count else 'nobody'} in {sample.arms[int(code)]}{place} can be analysed"
    return ""


def interaction_row(estimates: Floats, covariance: Floats, levels: int) -> Result:
    """The Wald test that the rows of `estimates`, one for each level that has them, are the same."""
    if len(estimates) < 2:
        return not_estimable(INTERACTION, ONE_LEVEL)
    contrasts = np.kron(np.diff(np.eye(len(estimates)), axis=0), np.eye(estimates.shape[1]))
    differences, spread = contrasts @ estimates.ravel(), contrasts @ covariance @ contrasts.T
    errors = np.sqrt(np.diag(spread))
    if (
        errors.min() <= 1e-10 * np.abs(estimates).min()
        or np.linalg.eigvalsh(spread / np.outer(errors, errors))[0] < 1e-10
    ):
        return not_estimable(INTERACTION, "there is too little variation for a test")
    value = float(differences / errors @ np.linalg.solve(spread / np.outer(errors, errors), differences / errors))
    note = "The test covers only the levels that can be compared." if len(estimates) < levels else ""
    row = chi_square_row(value, len(differences), note=note)
    return replace(row, statistic=INTERACTION.name, pooling=Pooling("joint", differences, spread))


def _name(statistic: Statistic, arm: str, arms: Sequence[str]) -> str:
    return "" if statistic is TEST and len(arms) == 2 else arm


def _named(row: Result, statistic: Statistic, arm: str, n: int) -> Result:
    """An interaction names no arm, nor does a covariate: a `term` under the comparison's own statistic."""
    unnamed = row.statistic == INTERACTION.name or (row.term and row.statistic == statistic.name)
    return replace(row, arm="" if unnamed else arm, n=n if row.n is None else row.n)
