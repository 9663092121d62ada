"""Simulated data for a plan, written as the files that it reads."""

from contextlib import suppress
from pathlib import Path

from trialsap.core.problems import CallError, DataError, PlanError, Problem
from trialsap.data import read_dataset, read_sheet
from trialsap.data.sources import MAIN_FILE, SIMULATED
from trialsap.derive import derive
from trialsap.plan.model import Plan
from trialsap.simulate.drawing import Drawing
from trialsap.simulate.layout import tables_by_file, write_files
from trialsap.simulate.mending import mend
from trialsap.simulate.recipe import compile_recipe
from trialsap.simulate.scenario import MOST_PARTICIPANTS, read_scenario


def simulate(
    plan: Plan, folder: Path, *, n: int | None = None, scenario: Path | None = None, seed: int | None = None
) -> list[Path]:
    """Write `data.csv` and the plan's other files, each marked as simulated, and give their paths.

    The files are then read back as a run would read them. Raises PlanError if the scenario, or its data, is faulty.
    """
    if n is not None and not 1 <= n <= MOST_PARTICIPANTS:
        raise CallError(Problem("simulate", f"the number of participants must be from 1 to {MOST_PARTICIPANTS:,}."))
    require_no_real_data(plan, folder)
    spec, source = read_scenario(scenario)
    recipe = compile_recipe(plan, spec, source)
    seed = next(one for one in (seed, spec.seed, plan.trial.seed) if one is not None)
    drawing = Drawing(recipe, n or spec.n, seed)
    dataset = drawing.dataset()
    stated = recipe.places.keys()
    dataset = mend(plan, dataset, drawing.defaults, plan.data.entries().keys() - stated)
    paths = write_files(plan.data, dataset, folder, stated)
    try:
        derive(plan, read_dataset(plan, folder / MAIN_FILE))
    except DataError as error:
        place = scenario.name if scenario else plan.source.locate(())[0]
        way_out = "Correct the scenario" if scenario else "Write a scenario that defines these variables"
        raise PlanError(
            [Problem(place, f"the simulated data does not fit the plan. {way_out}."), *error.problems]
        ) from None
    return paths


def require_no_real_data(plan: Plan, folder: Path) -> None:
    """Simulated files stay within their folder, and replace none but simulated ones."""
    for name, tables in tables_by_file(plan.data).items():
        path = folder / name
        if not path.resolve().is_relative_to(folder.resolve()):
            message = f"'{name}' lies outside the folder of the data, so it is not simulated. Name a file within it."
            raise PlanError(plan.source.problem(("data", "tables", tables[0], "file") if tables else (), message))
        if path.exists() and not _is_simulated(path):
            raise CallError(Problem(str(path), "is already there, and is not simulated. Choose another --out."))


def _is_simulated(path: Path) -> bool:
    with suppress(DataError):
        return bool(read_sheet(path, expected=[SIMULATED]).find(SIMULATED))
    return False
