"""What the layout of an output is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from trialsap.analysis.triggers import not_imputed
from trialsap.core.results import Result, Results
from trialsap.document.model import Block
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.formats import Formats
from trialsap.plan.outputs.labels import population_label
from trialsap.plan.references import expanded
from trialsap.report.numbers import Numbers

if TYPE_CHECKING:
    from trialsap.plan.model import Plan


@dataclass(frozen=True)
class Context:
    """`own` are the rows that were measured for this output, and `numbers` writes in its formats.

    `changes` are the subject and the words of each change since the signed plan, if the run was given one.
    """

    plan: "Plan"
    results: Results
    own: Results
    numbers: Numbers
    id: str = ""
    changes: Sequence[tuple[str, str]] = ()

    @property
    def formats(self) -> Formats:
        return self.numbers.formats

    @property
    def shell(self) -> bool:
        return self.numbers.shell

    def word(self, standard: str) -> str:
        """A heading or a standard label, as `formats.headings` would have it."""
        return self.formats.headings.get(standard, standard)

    def in_order(self, arms: Sequence[str], control: str | None = None) -> list[str]:
        """Arms in the order of columns: that of `formats.arms`, and otherwise control last."""
        stated = [arm for arm in self.formats.arms if arm in arms]
        control = self.plan.data.control if control is None else control
        return stated + sorted((arm for arm in arms if arm not in stated), key=lambda arm: arm == control)

    def imputation(self, analysis: Analysis) -> str:
        """A footnote on how an analysis was imputed, or on why it was not."""
        if row := not_imputed(self.results, analysis):
            return row.note
        entry = self.plan.sensitivity.get(analysis.name)
        return expanded(entry.impute, self.plan.covariates).words(self.plan.variables) if entry and entry.impute else ""

    def population_label(self, name: str) -> str:
        return population_label(self.plan, name)

    def measured(self, **fields: str) -> list[Result]:
        """This output's own rows that have these values."""
        return self.own.where(**fields)


@dataclass(frozen=True)
class Laid:
    """An output's blocks. `populations` are the names of those that it describes, for the line under its heading.

    `title` serves where the plan gives none. The output's own `notes` are added below the last block.
    `outcome` is the one outcome that it is about, where its rows do not say.
    """

    blocks: Sequence[Block]
    populations: Sequence[str] = ()
    title: str = ""
    outcome: str = ""


Layout = Callable[[Context, Any], Laid]
