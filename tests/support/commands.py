"""The command, run in this process."""

import contextlib
import io
from typing import NamedTuple

from trialsap.cli import main


class Done(NamedTuple):
    status: object
    out: str
    err: str


def trialsap(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            return Done(stop.code, out.getvalue(), err.getvalue())
    raise AssertionError("the command did not exit")
