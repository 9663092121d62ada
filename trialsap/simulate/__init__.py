"""Data from a plan and an optional scenario."""

from trialsap.simulate.scenario import Scenario, read_scenario, scenario_beside
from trialsap.simulate.simulating import require_no_real_data, simulate

__all__ = ["Scenario", "read_scenario", "require_no_real_data", "scenario_beside", "simulate"]
