"""The tables of the plan's `design` section."""

from typing import Annotated, Literal

from trialsap.core.spec import ONE_OR_MANY, KeyPath
from trialsap.plan.design_rows import judged_needs
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import Need, OutputSpec


class DesignTables(OutputSpec):
    """Each sample size beside the SAP's own figure, and the boundaries as planned and as observed."""

    kind: Literal["design"]
    show: Annotated[list[Literal["sizes", "boundaries"]], ONE_OR_MANY] = []
    """The tables to show. By default those that the plan's design has."""

    def shown(self, plan: Plan) -> list[str]:
        return list(self.show) or design_tables(plan)

    def needs(self, plan: Plan) -> set[Need]:
        return judged_needs(plan) if "boundaries" in self.shown(plan) else set()

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        if "design" in findings.broken:
            return
        for name in self.shown(plan) or ["sizes"]:
            if name not in design_tables(plan):
                key = "calculations" if name == "sizes" else "monitoring"
                findings.error(path, f"there are no {name} to show. Add design.{key}.")


def design_tables(plan: Plan) -> list[str]:
    """The tables that the plan's design has."""
    design = plan.design
    return ["sizes"] * bool(design and design.calculations) + ["boundaries"] * bool(design and design.monitoring)


def unplaced_design(plan: Plan) -> list[DesignTables]:
    """The design's tables that no output shows, which then follow the outputs."""
    pieces = [piece for output in plan.report or () for piece in output.pieces()]
    placed = {name for piece in pieces if isinstance(piece, DesignTables) for name in piece.shown(plan)}
    left = [name for name in design_tables(plan) if name not in placed]
    return [DesignTables.model_validate({"kind": "design", "show": left})] if left else []


KINDS = (DesignTables,)
