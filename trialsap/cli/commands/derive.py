"""`trialsap derive`."""

from trialsap.cli import console
from trialsap.cli.arguments import OUTPUT, DataFile, Out, PlanFile


def derive(plan: PlanFile, data: DataFile, out: Out = OUTPUT) -> None:
    """Write every raw and derived variable as CSV files."""
    from trialsap.derive import write_derived
    from trialsap.workflow.loading import load_data, load_plan
    from trialsap.workflow.publishing import publish

    checked = load_plan(plan)
    dataset = load_data(checked, data)
    inputs = [*checked.source.files, *dataset.files]
    paths = publish(out, lambda folder: write_derived(checked, dataset, folder), inputs=inputs)
    console.warn(dataset.notes)
    console.wrote(paths)
