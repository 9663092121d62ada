"""The SAP in Word: its methods sections, then the shells."""

from dataclasses import replace
from pathlib import Path

from trialsap.authoring.sap import method_sections
from trialsap.document.model import Document
from trialsap.plan.model import Plan
from trialsap.plan.outputs import outputs
from trialsap.render import draw_figures, write_docx
from trialsap.workflow.publishing import publish_file
from trialsap.workflow.writing import Presentation, shell_document


def sap_document(plan: Plan) -> Document:
    """What follows the outputs in the shells is left out, since the methods sections say it."""
    shells = shell_document(plan)
    sections = (*method_sections(plan), *shells.sections[: len(outputs(plan))])
    facts = tuple(("Written on" if label == "Run on" else label, value) for label, value in shells.facts)
    return replace(shells, title="Statistical Analysis Plan", facts=facts, sections=sections)


def write_sap(plan: Plan, folder: Path, presentation: Presentation) -> Path:
    document = sap_document(plan)

    def write(path: Path) -> None:
        write_docx(document, path, template=presentation.template, images=draw_figures(document, 1))

    return publish_file(folder / "sap.docx", write, inputs=[*plan.source.files, *presentation.inputs])
