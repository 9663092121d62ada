"""Shipped plans on public trials' data, which is read from a folder beside the project if it is there."""

from functools import cache
from pathlib import Path

import pytest

from trialsap.core.shipped import shipped
from trialsap.workflow.loading import load_plan
from trialsap.workflow.running import execute

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


@cache
def results_of(plan, data):
    if not (DATA / data).exists():
        pytest.skip(f"{data} is not beside the project")
    return execute(load_plan(shipped("saps") / f"{plan}.yaml"), DATA / data).results
