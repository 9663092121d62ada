"""A shipped plan with simulated data, for a user to try and to edit."""

import shutil
from pathlib import Path

from trialsap.core.problems import CallError, Problem, suggest
from trialsap.core.shipped import shipped
from trialsap.simulate import simulate
from trialsap.workflow.loading import load_plan
from trialsap.workflow.publishing import publish


def shipped_plans() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("saps").glob("*.yaml")) if "." not in path.stem}


def write_demo(name: str, folder: Path) -> tuple[Path, Path, list[Path]]:
    """Write the plan, its scenario and its data. Gives the plan, the data, and all the files."""
    plans, key = shipped_plans(), name.lower().removesuffix(".yaml")
    if key not in plans:
        raise CallError(Problem("demo", f"no shipped plan '{name}'.{suggest(key, plans)}"))
    plan, scenario = load_plan(plans[key]), plans[key].with_suffix(".scenario.yaml")

    def write(staging: Path) -> None:
        for file in (*plan.source.files, *([scenario] if scenario.exists() else [])):
            shutil.copyfile(file, staging / file.name)
        simulate(plan, staging, scenario=scenario if scenario.exists() else None)
        for file in staging.iterdir():
            _require_no_loss(folder / file.name, file)

    return folder / plans[key].name, folder / "data.csv", publish(folder, write)


def _require_no_loss(existing: Path, new: Path) -> None:
    if existing.is_file() and existing.read_bytes() != new.read_bytes():
        message = "is already there, and is not what this demo writes. Choose another folder with --out."
        raise CallError(Problem(str(existing), message))
