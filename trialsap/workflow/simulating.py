"""Simulated data, published whole."""

from pathlib import Path

from trialsap.plan.model import Plan
from trialsap.simulate import require_no_real_data, simulate
from trialsap.workflow.publishing import publish


def write_simulated(plan: Plan, folder: Path, *, n: int | None, scenario: Path | None, seed: int | None) -> list[Path]:
    require_no_real_data(plan, folder)
    return publish(folder, lambda staging: simulate(plan, staging, n=n, scenario=scenario, seed=seed))
