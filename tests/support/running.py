"""A plan and its data, given as text, through the product."""

import tempfile
import textwrap
from pathlib import Path

from trialsap.core.problems import PlanError
from trialsap.workflow.loading import load_plan


def write(folder, name, text):
    path = Path(folder) / name
    path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
    return path


def load(plan):
    with tempfile.TemporaryDirectory() as folder:
        return load_plan(write(folder, "plan.yaml", plan))


def check(plan):
    """The plan's faults, as they are printed."""
    try:
        load(plan)
    except PlanError as error:
        return [str(problem) for problem in error.problems]
    return []


def execute(plan, data, files=None, **options):
    """The whole run. `files` maps the names of other data files to their text."""
    from trialsap.workflow import running

    with tempfile.TemporaryDirectory() as folder:
        for name, text in (files or {}).items():
            write(folder, name, text)
        return running.execute(load_plan(write(folder, "plan.yaml", plan)), write(folder, "data.csv", data), **options)


def run(plan, data, files=None, **options):
    """The results of a run."""
    return execute(plan, data, files, **options).results
