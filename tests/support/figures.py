"""A figure of a small plan, from its run or as a shell. Each is drawn too, so that none that cannot be passes."""

import tempfile
from datetime import UTC, datetime

from tests.support.running import check, execute, write
from trialsap.render import draw_figures
from trialsap.report import build_document
from trialsap.workflow.loading import load_plan
from trialsap.workflow.writing import shell_document


def with_output(plan, keys):
    return f"{plan}\nreport:\n  - {{id: Figure 1, {keys}}}\n"


def block(plan, keys, data=None, files=None):
    """The first block of the output that has these keys."""
    if data is None:
        with tempfile.TemporaryDirectory() as folder:
            document = shell_document(load_plan(write(folder, "plan.yaml", with_output(plan, keys))))
    else:
        run = execute(with_output(plan, keys), data, files)
        document = build_document(run.plan, run.results, run.outputs, created=datetime(2024, 1, 1, tzinfo=UTC))
    draw_figures(document)
    return document.sections[0].blocks[0]


def fault(plan, keys):
    """The one fault that `check` finds."""
    (found,) = check(with_output(plan, keys))
    return found


def layers(figure, sort, panel=0):
    return [layer for layer in figure.chart.panels[panel].layers if isinstance(layer, sort)]
