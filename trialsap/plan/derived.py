"""The `derived`, `rules`, `lookups`, `checks` and `populations` sections of a plan."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, GetJsonSchemaHandler, field_validator, model_validator

from trialsap.core.columns import Kind
from trialsap.core.spec import ONE_OR_MANY, Flag, Spec


class Example(Spec):
    """A test of a definition, which `check` and `run` carry out."""

    given: dict[str, Any] = {}
    """Values of raw or derived variables, and lists of rows for tables. What is not given is missing."""
    expect: str | list[str]
    """The value, with `none` for missing; for a table's variable, a list with a value for each row."""


def _or_text(handler: Callable[[Any], dict[str, Any]], schema: Any) -> dict[str, Any]:
    return {"anyOf": [{"type": ["string", "number", "boolean"]}, handler(schema)]}


class Formula(Spec):
    """What a definition and a rule have in common."""

    label: str = ""
    """Its name in tables."""
    unit: str = ""
    """Its unit of measurement."""
    expr: str | None = None
    """An expression."""
    cases: dict[str, str] | None = None
    """Condition to expression. The first true condition wins; a last `else` applies when every one is false."""
    levels: dict[str, str] | list[str] | None = None
    """Label to condition, making a category. Beside `expr` or `cases`, the list of the labels that they give."""
    type: Kind | None = None
    """Its type, where that does not follow from the definition: `ordinal` for levels from low to high."""
    examples: list[Example] = []
    """Tests of the definition."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        forms = [key for key in ("expr", "cases") if getattr(self, key) is not None]
        forms += ["levels"] if isinstance(self.levels, dict) else []
        if not forms:
            raise ValueError("nothing defines it. Give 'expr', 'cases', or 'levels' with a condition for each label.")
        if len(forms) > 1:
            raise ValueError(f"both '{forms[0]}' and '{forms[1]}' define it. Keep one.")
        if self.cases == {} or self.levels in ({}, []):
            raise ValueError(f"'{'cases' if self.cases == {} else 'levels'}' is empty. Give at least one.")
        if isinstance(self.levels, list) and len(set(self.levels)) < len(self.levels):
            raise ValueError("a label is listed twice under 'levels'. Remove one.")
        if self.levels and self.type not in (None, "category", "ordinal"):
            raise ValueError(f"'levels' make a category or an ordinal, not type {self.type}. Remove 'type'.")
        return self


class Definition(Formula):
    """A derived variable: an expression alone, or a map with one of `expr`, `cases` and `levels`."""

    reveals_arm: Flag = False
    """Whether its values give the allocation away, though no variable that it is derived from does."""

    @model_validator(mode="before")
    @classmethod
    def _text_is_an_expression(cls, value: Any) -> Any:
        return {"expr": value} if isinstance(value, str) else value

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return _or_text(handler, schema)


class Rule(Formula):
    """A definition with parameters, which expressions call like a function."""

    parameters: Annotated[list[str], ONE_OR_MANY]
    """The names by which the rule knows its arguments."""


def _depth(values: Any) -> int:
    """How many keys lead to a value."""
    if isinstance(values, str):
        return 0
    if not isinstance(values, dict) or not values:
        raise ValueError("each key needs a value, or a map of further keys. Write none for a missing value.")
    depths = {_depth(value) for value in values.values()}
    if len(depths) > 1:
        raise ValueError("some values lie under more keys than others. Give each the same number of keys.")
    return depths.pop() + 1


class Lookup(Spec):
    """Values by key, for `lookup`: given here, or held in a table of the data."""

    label: str = ""
    """What it holds, and its source."""
    values: dict[str, Any] | None = None
    """Key to value. For several keys, a map within a map."""
    table: str | None = None
    """A table under `data.tables`, with `linked: false`, that holds the keys and values."""
    keys: Annotated[list[str], ONE_OR_MANY] = []
    """That table's key variables, in the order in which `lookup` takes them."""
    value: str | None = None
    """That table's variable that holds the value."""
    otherwise: str | None = None
    """The value for a key that is not there, or `none`. Left out, such a key is an error in the data."""

    @field_validator("values")
    @classmethod
    def _keys_are_even(cls, values: dict[str, Any] | None) -> dict[str, Any] | None:
        if values is not None:
            _depth(values)
        return values

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        named = [self.table, self.keys, self.value]
        if any(named) if self.values else not all(named):
            raise ValueError("give either 'values', or all of 'table', 'keys' and 'value'.")
        return self


class Check(Spec):
    """Something that must hold for each participant, or each row of a table: a condition alone, or a map."""

    label: str = ""
    """What must hold, in words. Left out, the check's name."""
    require: str
    """The condition. A row fails where it is false, and passes where it is unknown."""
    where: str | None = None
    """A condition that picks the rows to check."""
    severity: Literal["error", "warning"] = "error"
    """An error stops the run. A warning becomes a data note in the report."""

    @model_validator(mode="before")
    @classmethod
    def _text_is_the_condition(cls, value: Any) -> Any:
        return {"require": value} if isinstance(value, str) else value

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return _or_text(handler, schema)


class PopulationSpec(Spec):
    """Who is analysed."""

    label: str = ""
    """Its name in the report."""
    from_: str | None = Field(default=None, alias="from")
    """The population that it lies within. Left out, everyone in the data."""
    where: str | None = None
    """A condition for being in it. Where that is unknown, the participant is left out."""
    exclude: Annotated[dict[str, str], BeforeValidator(lambda value: {} if value is None else value)] = {}
    """Reason to condition. Where a condition is unknown, the participant is kept in."""
