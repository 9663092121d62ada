"""The JSON Schema as a file."""

import json
from pathlib import Path

from trialsap.authoring.schema import plan_schema
from trialsap.core.problems import CallError, Problem
from trialsap.workflow.publishing import publish_file


def schema_text() -> str:
    """In ASCII, which every console can print."""
    return json.dumps(plan_schema(), indent=1) + "\n"


def write_schema(path: Path) -> Path:
    if path.suffix.lower() != ".json" and path.exists():
        raise CallError(Problem(str(path), "exists, and is not a .json file. Choose another name with --out."))
    return publish_file(path, lambda staged: staged.write_bytes(schema_text().encode()))
