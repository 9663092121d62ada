"""The files of a run, and the shells."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from trialsap.analysis.blank import blank_results
from trialsap.analysis.design import design_results
from trialsap.analysis.outputs import measure
from trialsap.audit.manifest import Checksum, checksums, plan_checksums, unedited_outputs, write_manifest
from trialsap.audit.results_file import write_results
from trialsap.audit.settings import Blind
from trialsap.core.problems import CallError, Problem
from trialsap.core.results import Results
from trialsap.core.version import __version__
from trialsap.document.model import Document
from trialsap.plan.model import Plan
from trialsap.render import check_template, draw_figures, write_docx, write_figures, write_html
from trialsap.report import build_document
from trialsap.workflow.blinding import MARKS, as_totals
from trialsap.workflow.looks import look_facts
from trialsap.workflow.publishing import publish
from trialsap.workflow.running import Run, chosen_outputs

SIMULATED = "Simulated data: not the results of the trial"


@dataclass(frozen=True)
class Presentation:
    """A unit's Word template, whether to write a web page too, and the processes that may draw figures."""

    template: Path | None = None
    html: bool = False
    jobs: int | None = 1

    def __post_init__(self) -> None:
        if self.template:
            check_template(self.template)

    @property
    def inputs(self) -> list[Path]:
        return [self.template] if self.template else []


def write_run(run: Run, folder: Path, presentation: Presentation, created: datetime | None = None) -> list[Path]:
    """Write `report.docx`, `results.csv`, `manifest.json` and the figures: all of them, or none."""
    created, plan, blind = created or now(), run.plan, run.settings.blind
    facts = [*plan_facts(plan, run.plan_checksums, created), *checksum_facts("Data", run.data_checksums)]
    facts += [("Limited to", ", ".join(run.settings.only))] if run.settings.only else []
    facts += look_facts(plan, run.settings, run.results)
    facts += _audit_facts(run)
    mark, changes = mark_of(blind, simulated=run.dataset.simulated), run.signed.changes if run.signed else ()
    document = build_document(
        plan, run.results, run.outputs, facts=tuple(facts), notes=run.notes, mark=mark, changes=changes, created=created
    )

    def write(staging: Path) -> None:
        write_results(as_totals(run.results) if plan.pooled else run.results, staging / "results.csv", blind or "")
        _write_document(document, staging / "report.docx", presentation, staging / "figures")
        about = {
            "trial": plan.trial.name,
            "sap_version": plan.trial.sap_version,
            "seed": plan.trial.seed,
            "simulated": run.dataset.simulated,
            "settings": vars(run.settings),
            "key": run.key or None,
        }
        files = {"plan": run.plan_checksums, "data": run.data_checksums, "template": checksums(presentation.inputs)}
        files["signed"] = run.signed.checksums if run.signed else ()
        write_manifest(staging, inputs=files, created=created, facts=about)

    inputs = [*plan.source.files, *run.dataset.files, *presentation.inputs]
    return publish(folder, write, inputs=inputs, outdated=unedited_outputs(folder))


def mark_of(blind: Blind | None, *, simulated: bool) -> str:
    """The words on every page."""
    if blind is None:
        return SIMULATED if simulated else ""
    return f"Simulated data, {blind}: not the results of the trial" if simulated else MARKS[blind]


def _audit_facts(run: Run) -> list[tuple[str, str]]:
    locked, signed = run.settings.locked, run.signed
    facts = [("Lock", f"The plan and the data are as locked on {locked[:16].replace('T', ' ')} UTC")] if locked else []
    facts += [("Masking key", f"{run.key}, kept apart from this report")] if run.key else []
    if signed:
        facts += checksum_facts("Signed plan", signed.checksums)
        facts += [("Since signing", "Changed: see the departures from the plan" if signed.changes else "No change")]
    return facts


def write_shells(plan: Plan, folder: Path, presentation: Presentation, only: Sequence[str] = ()) -> list[Path]:
    """Write `shells.docx`: the report with placeholders, from the plan alone."""
    document = shell_document(plan, only)
    inputs = [*plan.source.files, *presentation.inputs]
    return publish(folder, lambda into: _write_document(document, into / "shells.docx", presentation), inputs=inputs)


def shell_document(plan: Plan, only: Sequence[str] = ()) -> Document:
    created, outputs, blank = now(), chosen_outputs(plan, only), blank_results(plan)
    results = Results([*blank, *design_results(plan), *measure(plan, None, outputs, blank)])
    facts = tuple(plan_facts(plan, plan_checksums(plan.source.files), created))
    return build_document(plan, results, outputs, facts=facts, notes=(), mark="", created=created, shell=True)


def _write_document(document: Document, path: Path, presentation: Presentation, figures: Path | None = None) -> None:
    images = draw_figures(document, presentation.jobs or os.cpu_count() or 1)
    write_docx(document, path, template=presentation.template, images=images)
    if presentation.html:
        write_html(document, path.with_suffix(".html"), images)
    if figures and images:
        write_figures(document, figures, images)


def plan_facts(plan: Plan, files: Sequence[Checksum], created: datetime) -> list[tuple[str, str]]:
    """What a title page says of the plan."""
    trial = plan.trial
    facts = [
        ("Registration", trial.registration),
        ("SAP version", ", ".join(filter(None, [trial.sap_version, trial.sap_date]))),
        ("Protocol version", trial.protocol_version),
        ("Run on", f"{created:%Y-%m-%d %H:%M} UTC, with trialsap {__version__}"),
    ]
    return [*((label, value) for label, value in facts if value), *checksum_facts("Plan", files)]


def checksum_facts(label: str, files: Sequence[Checksum]) -> list[tuple[str, str]]:
    return [(label, "\n".join(f"{one.file} (SHA-256 {one.sha256[:12]})" for one in files))] if files else []


def now() -> datetime:
    """The time of the run, or `SOURCE_DATE_EPOCH` where that is set."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(fixed), UTC) if fixed else datetime.now(UTC).replace(microsecond=0)
    except (ValueError, OverflowError, OSError):
        raise CallError(Problem("SOURCE_DATE_EPOCH", f"'{fixed}' is no time. Give whole seconds since 1970.")) from None
