"""trialsap runs a Statistical Analysis Plan written in YAML.

The names in `__all__` are the whole public interface. Every module of the package is private, and may change.
"""

from typing import TYPE_CHECKING, Any

from trialsap.core.problems import CallError, DataError, PlanError, TrialsapError
from trialsap.core.version import __version__

if TYPE_CHECKING:
    from trialsap.api import Plan, Run, load_plan, run

__all__ = ["CallError", "DataError", "Plan", "PlanError", "Run", "TrialsapError", "__version__", "load_plan", "run"]


def __getattr__(name: str) -> Any:
    """Import the engine on first use, so that the command starts quickly."""
    if name in __all__:
        from trialsap import api

        return getattr(api, name)
    raise AttributeError(f"module 'trialsap' has no attribute '{name}'")
