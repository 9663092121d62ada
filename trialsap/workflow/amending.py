"""An amendment: the estimates under two versions of a plan, and its table in Word."""

from collections.abc import Sequence
from pathlib import Path

from trialsap.analysis.run import analyse
from trialsap.analysis.workers import Workers
from trialsap.audit.amendment import Shift, amendment_document, shifts
from trialsap.audit.changes import Amended
from trialsap.audit.manifest import plan_checksums
from trialsap.audit.settings import Blind
from trialsap.render import write_docx
from trialsap.workflow.blinding import view_of
from trialsap.workflow.publishing import publish_file
from trialsap.workflow.writing import Presentation, checksum_facts, mark_of, now, plan_facts


def shifts_on(amended: Amended, data: Path, blind: Blind | None, workers: Workers) -> tuple[list[Shift], str]:
    """The results that the amendment changes in this data, and the words that must mark them."""
    keys = {fit[:3] for fit in amended.altered}
    views = [view_of(one.plan, data, blind) for one in (amended.old, amended.new)]
    before, after = (analyse(view.plan, view.dataset, keys, workers).results for view in views)
    return shifts(before, after), mark_of(blind, simulated=views[1].dataset.simulated)


def write_amendment(
    amended: Amended, moved: Sequence[Shift] | None, mark: str, out: Path, presentation: Presentation
) -> Path:
    """`out` is a Word file, or else a folder for `amendment.docx`."""
    old, new, created = amended.old.plan, amended.new.plan, now()
    facts = plan_facts(new, plan_checksums(new.source.files), created)
    facts += [("Earlier version", old.trial.sap_version)] if old.trial.sap_version else []
    facts += checksum_facts("Earlier plan", plan_checksums(old.source.files))
    document = amendment_document(amended, moved, facts, created, mark)
    return publish_file(
        out if out.suffix.lower() == ".docx" else out / "amendment.docx",
        lambda path: write_docx(document, path, template=presentation.template),
        inputs=[*old.source.files, *new.source.files, *presentation.inputs],
    )
