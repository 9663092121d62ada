"""What every output of the report has, whatever its kind."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, GetCoreSchemaHandler, GetJsonSchemaHandler, ValidationError
from pydantic_core import CoreSchema, core_schema

from trialsap.core.problems import suggest
from trialsap.core.spec import ONE_OR_MANY, KeyPath, Spec
from trialsap.plan.findings import Findings
from trialsap.plan.outputs.formats import Formats
from trialsap.plan.outputs.quotes import Quote

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

Need = tuple[str, str, str]
"""An outcome, an analysis (`main` or a sensitivity analysis) and a subgroup (empty for none)."""


class OutputSpec(Spec):
    """An entry of `report`.

    A kind is a subclass with `kind: Literal["name"]`, listed in `KINDS` by a module of `trialsap.plan.outputs.kinds`.
    `check_outputs` verifies the fields that are marked with `Names`, and calls `check` only if they are right.
    """

    id: str = ""
    """How the SAP numbers this output, such as `Table 9`."""
    kind: str
    """What sort of table or figure this is."""
    title: str = ""
    """The heading, after the id."""
    subtitle: str | None = None
    """The line under the heading. By default it names the population."""
    notes: Annotated[list[str], ONE_OR_MANY] = []
    """Lines of your own below the output."""
    quotes: dict[str, Quote] = {}
    """Results by name, which titles, labels and notes quote as `{name}` or `{name.p}`."""
    post_hoc: str = ""
    """Why this output was added after the SAP was fixed. It is then listed among the departures."""
    formats: Formats = Field(default_factory=Formats)
    """Changes to the plan's `formats`, for this output."""
    orientation: Literal["portrait", "landscape"] | None = None
    """The page's orientation. By default the width of the tables decides."""
    like: str | None = None
    """The id of another output, whose keys this one takes unless it states its own."""

    @classmethod
    def model_for(cls, raw: Any) -> type["OutputSpec"]:
        """The model of an entry as written, whose keys are the ones to suggest."""
        return kinds().get(str(raw.get("kind")), cls) if isinstance(raw, Mapping) else cls

    def check(self, plan: "Plan", path: KeyPath, findings: Findings) -> None:
        """Reports what is wrong with this output in this plan."""

    def needs(self, plan: "Plan") -> set[Need]:
        """The analyses whose results this output shows."""
        return set()

    def pieces(self) -> list["OutputSpec"]:
        """The outputs that are measured and laid out for this one: itself, unless it has parts."""
        return [self]


@cache
def kinds() -> dict[str, type[OutputSpec]]:
    """Every kind of output, by name."""
    found: list[type[OutputSpec]] = [kind for module in modules_of(f"{__package__}.kinds") for kind in module.KINDS]
    return {name: kind for kind in found for name in getattr(kind.model_fields["kind"].annotation, "__args__", ())}


def modules_of(package: str) -> list[Any]:
    """The modules of a package, imported in order of name."""
    names = sorted(module.name for module in pkgutil.iter_modules(importlib.import_module(package).__path__))
    return [importlib.import_module(f"{package}.{name}") for name in names]


def _of_its_kind(value: Any) -> OutputSpec:
    if isinstance(value, OutputSpec):
        return value
    if not isinstance(value, Mapping):
        raise ValueError("an output is a map, such as {id: Table 1, kind: summary, rows: [age]}.")
    name = value.get("kind")
    if not isinstance(name, str):
        raise ValueError(f"an output needs a `kind`, or `like` another. Choose from: {', '.join(sorted(kinds()))}.")
    if name not in kinds():
        error = ValueError(f"no kind of output '{name}'.{suggest(name, kinds())}")
        details: Any = {"type": "value_error", "loc": ("kind",), "input": name, "ctx": {"error": error}}
        raise ValidationError.from_exception_data("Output", [details])
    return kinds()[name].model_validate(value)


class _ByKind:
    """Validates an output by the model of its `kind` alone, so that only the kinds in use are built."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(_of_its_kind)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": "object"}


Output = Annotated[OutputSpec, _ByKind()]
