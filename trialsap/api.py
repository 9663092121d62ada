"""The public interface for Python programs, which `trialsap` exports."""

import os
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from trialsap.plan import model
from trialsap.workflow import loading

if TYPE_CHECKING:
    import pandas as pd

    from trialsap.workflow import running

FilePath = str | os.PathLike[str]


class Plan:
    """A plan that has passed every check. Get one from `load_plan`."""

    def __init__(self, plan: model.Plan) -> None:
        self._plan = plan

    def __repr__(self) -> str:
        return f"<trialsap.Plan {self.name!r}>"

    @property
    def name(self) -> str:
        """The trial's name."""
        return self._plan.trial.name

    @property
    def warnings(self) -> list[str]:
        """What `check` would warn of."""
        return [str(warning) for warning in self._plan.warnings]


class Run:
    """The results of a plan on its data. Get one from `run`."""

    def __init__(self, done: "running.Run") -> None:
        self._run = done

    def __repr__(self) -> str:
        return f"<trialsap.Run {self._run.plan.trial.name!r}: {len(self._run.results)} results>"

    @property
    def results(self) -> "pd.DataFrame":
        """The rows and columns of `results.csv`. An empty text is "", and an empty number NaN."""
        import pandas as pd

        from trialsap.audit.results_file import FIELDS, FORMAT_VERSION, NUMBERS

        rows = [[getattr(row, name) for name in FIELDS] for row in self._run.results]
        table = pd.DataFrame(rows, columns=list(FIELDS)).astype(dict.fromkeys(NUMBERS, float))
        return table.assign(blind="", format_version=FORMAT_VERSION)

    @property
    def warnings(self) -> list[str]:
        """Fallbacks, failures, analyses not run and notes on the data, as the command prints them."""
        from trialsap.analysis.alerts import alerts

        done = self._run
        return [str(line) for line in (*alerts(done.plan, done.results), *done.plan.warnings, *done.notes)]

    def write(self, out: FilePath, *, template: FilePath | None = None, html: bool = False) -> list[Path]:
        """Write what `trialsap run` writes into the folder `out`, and return the files."""
        from trialsap.workflow.writing import Presentation, write_run

        return write_run(self._run, Path(out), Presentation(Path(template) if template else None, html))


def load_plan(path: FilePath) -> Plan:
    """Read and check a plan. Raises PlanError with every problem."""
    return Plan(loading.load_plan(Path(path)))


def run(
    plan: Plan | FilePath,
    data: "FilePath | pd.DataFrame | Mapping[str, pd.DataFrame]",
    *,
    only: str | Sequence[str] = (),
    look: int | str | None = None,
    cutoff: date | str | None = None,
    jobs: int = 1,
) -> Run:
    """Run a plan on a file, a folder or data frames. Nothing is written. Raises DataError with every problem."""
    from threadpoolctl import threadpool_limits

    from trialsap.analysis.workers import Workers
    from trialsap.workflow.running import execute

    checked = plan if isinstance(plan, Plan) else load_plan(plan)
    source = Path(data) if isinstance(data, str | os.PathLike) else data
    with threadpool_limits(1):
        outputs = [only] if isinstance(only, str) else only
        at, day = (None if value is None else str(value) for value in (look, cutoff))
        return Run(execute(checked._plan, source, only=outputs, look=at, cutoff=day, workers=Workers(jobs)))
