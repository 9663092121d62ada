"""A seeded simulation of built-in methods: the bias of each estimate, and how often its 95% interval covers."""

import sys

import numpy as np

from trialsap.core.columns import Column, VarType
from trialsap.core.seeds import stream
from trialsap.methods import methods
from trialsap.methods.entry import Sample
from trialsap.stats.fit import FitError

ARMS = VarType("category", ("Control", "Active"))


def column(values):
    values = np.asarray(values)
    return Column(VarType("boolean" if values.dtype == bool else "number"), values.astype(float))


def sample(form, arm, outcome, variables=None, participant=None, **more):
    return Sample(
        form,
        {key: column(values) for key, values in outcome.items()},
        Column(ARMS, arm.astype(float)),
        0,
        np.arange(len(arm)) if participant is None else participant,
        {name: column(values) for name, values in (variables or {}).items()},
        **more,
    )


def study(name, draw, options, targets, trials):
    """Print a line for each target, and say whether all are between 93% and 97%.

    `draw(random)` gives a sample. A target is the keys of a row and its true value, or None for a test whose null
    hypothesis is true, which covers when p >= 0.05. A trial with no estimate counts as not covering.
    """
    method = methods()[options["use"]]
    parsed = method.options.model_validate({key: value for key, value in options.items() if key != "use"})
    random = stream(1, name)
    estimates, covered = [[] for _ in targets], np.zeros(len(targets))
    for _ in range(trials):
        try:
            rows = method.run(draw(random), parsed)
        except FitError:
            continue
        for index, (keys, truth) in enumerate(targets):
            keys = {"arm": "", "term": "", "level": "", **keys}
            row = next(row for row in rows if all(getattr(row, key) == value for key, value in keys.items()))
            if row.value is not None:
                estimates[index].append(row.value)
                covered[index] += row.p >= 0.05 if truth is None else row.lower <= truth <= (row.upper or np.inf)
    for (keys, truth), values, count in zip(targets, estimates, covered, strict=True):
        bias = "" if truth is None else f"true {truth:.4f}, mean {np.mean(values):.4f}"
        print(f"| {name} | {' '.join(keys.values())} | {count / trials:.1%} | {bias} | {trials - len(values)} failed |")
    return bool(np.all(np.abs(covered / trials - 0.95) <= 0.02))


def main(studies):
    """The first argument is the number of trials, and any others pick studies by a part of their name."""
    trials, words = int(sys.argv[1]) if sys.argv[1:] else 2000, sys.argv[2:] or [""]
    passed = [study(*one, trials) for one in studies if any(word in one[0] for word in words)]
    sys.exit(0 if all(passed) else 1)
