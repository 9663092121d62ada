"""Outputs that the plan words or arranges itself."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from trialsap.core.spec import KeyPath
from trialsap.plan.analyses import analyses
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import Need, Output, OutputSpec, kinds
from trialsap.plan.outputs.checks import check_output
from trialsap.plan.outputs.kinds.effects import OfAnalyses
from trialsap.plan.outputs.picking import address_fault, addressed
from trialsap.plan.outputs.quotes import Address
from trialsap.plan.outputs.rows import Words
from trialsap.plan.outputs.templates import RESULT_FIELDS, holding

ResultTemplate = Annotated[str, holding(*RESULT_FIELDS)]


class Text(OfAnalyses):
    """Paragraphs of your own, which may quote results."""

    kind: Literal["text"]
    text: str
    """The words. A blank line parts paragraphs, and a line that begins with `- ` is a bullet."""


class GridColumn(Address):
    """A column of a grid, with the keys that its results share. A text alone is its heading."""

    heading: str = ""
    """The heading."""
    above: str = ""
    """A heading above this one, which neighbours with the same text share."""
    cell: ResultTemplate | None = None
    """A template for its cells. By default the estimate with its interval, or a test's p-value."""

    @model_validator(mode="before")
    @classmethod
    def _heading_alone(cls, value: Any) -> Any:
        return {"heading": value} if isinstance(value, str) else value


class GridRow(Address):
    """A row of a grid, with the keys that its results share. A list alone is its label and its cells."""

    label: str = ""
    """The text of the first column."""
    section: str | None = None
    """A bold heading, in place of a row."""
    note: Words = []
    """Footnotes to the label."""
    cell: ResultTemplate | None = None
    """A template for its cells, in place of the columns'."""
    cells: list[str] | None = None
    """Cells of your own, which may quote results. They share the columns equally."""

    @model_validator(mode="before")
    @classmethod
    def _list_alone(cls, value: Any) -> Any:
        if isinstance(value, list) and value:
            return {"label": value[0] or "", "cells": [cell or "" for cell in value[1:]]}
        return value


class Grid(OfAnalyses):
    """Results or text in rows and columns. A cell's address joins those of `result`, its column and its row."""

    kind: Literal["grid"]
    columns: list[GridColumn] = Field(min_length=1)
    """The columns after the first."""
    rows: list[GridRow] = Field(min_length=1)
    """The rows."""
    result: Address = Field(default_factory=Address)
    """The keys that all cells share."""
    heading: str = ""
    """The heading of the first column."""

    def keys(self, row: GridRow, column: GridColumn) -> dict[str, str]:
        return {**self.result.keys, **column.keys, **row.keys}

    def _addresses(self) -> Iterator[tuple[int, int, dict[str, str]]]:
        for down, row in enumerate(self.rows):
            if row.cells is None and row.section is None:
                yield from ((down, across, self.keys(row, column)) for across, column in enumerate(self.columns))

    def needs(self, plan: Plan) -> set[Need]:
        return {found.key for _, _, keys in self._addresses() if (found := addressed(plan, self, keys))}

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        """A cell with no result is left empty, but a whole row or column of them is a fault."""
        faults: dict[tuple[str, int], list[str]] = {}
        for down, across, keys in self._addresses():
            place = (*path, "rows", down)
            if "outcome" not in keys:
                findings.error(place, "this row needs `cells`, or an `outcome` here, on each column or in `result`.")
            elif analysis := addressed(plan, self, keys, place, findings):
                none, one = address_fault(analysis, keys, several=True), address_fault(analysis, keys)
                if one and not none:
                    findings.error(place, one)
                for line in (("rows", down), ("columns", across)):
                    faults.setdefault(line, []).append(none)
        for line, found in faults.items():
            if all(found):
                findings.error((*path, *line), found[0])
        for down, row in enumerate(self.rows):
            if row.cells and len(self.columns) % len(row.cells):
                findings.error(
                    (*path, "rows", down), f"{len(row.cells)} cells cannot share {len(self.columns)} columns."
                )


class Departures(OutputSpec):
    """The departures from the plan, here in place of the end of the report."""

    kind: Literal["departures"]

    def needs(self, plan: Plan) -> set[Need]:
        return {analysis.key for analysis in analyses(plan)}


class Parts(OfAnalyses):
    """Several outputs under one heading. They take its `analysis`, `population`, `formats` and `quotes`."""

    kind: Literal["parts"]
    parts: list[Output] = Field(min_length=1)
    """The outputs, which need no id. A part's `title` is a subheading."""

    def pieces(self) -> list[OutputSpec]:
        return [self._piece(part, number) for number, part in enumerate(self.parts, 1)]

    def _piece(self, part: OutputSpec, number: int) -> OutputSpec:
        choice = {
            key: value for key in ("analysis", "population") if (value := getattr(self, key)) and hasattr(part, key)
        }
        stated = any(getattr(part, key, None) for key in ("analysis", "population"))
        shared = {"formats": self.formats.changed_by(part.formats), "quotes": {**self.quotes, **part.quotes}}
        return part.model_copy(update={**({} if stated else choice), **shared, "id": f"{self.id}, part {number}"})

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        for index, piece in enumerate(self.pieces()):
            place, fields = (*path, "parts", index), kinds()[piece.kind].model_fields
            if piece.kind == "parts":
                findings.error(place, "a part cannot have parts. List them all under one output.")
            elif self.analysis and "analysis" not in fields and getattr(piece, "population", "") is None:
                findings.error(place, f"a {piece.kind} cannot follow `analysis`. Give it or the output a `population`.")
            else:
                check_output(plan, piece, place, findings)


KINDS = (Text, Grid, Departures, Parts)
