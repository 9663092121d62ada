"""Reads the JSON files that trialsap wrote earlier: a lock, a manifest, a key."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from trialsap.core.problems import Problem, TrialsapError


@contextmanager
def read_record(
    path: Path, what: str, version: int, error: type[TrialsapError], name: str | None = None
) -> Iterator[dict[str, Any]]:
    """The keys of a file of the format `name`. A key that the block finds absent or unsound raises `error` too."""
    try:
        record = json.loads(path.read_bytes())
        if record.get("format") != name:
            raise ValueError
        if record["format_version"] != version:
            message = f"is of format {record['format_version']}, and this release reads {version}. Upgrade trialsap."
            raise error(Problem(str(path), message))
        yield record
    except OSError as fault:
        raise error(Problem(str(path), f"cannot be read ({str(fault.strerror).lower()}). Give {what}.")) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise error(Problem(str(path), f"is damaged, or is another kind of file. Give {what}.")) from None
