"""The `trialsap` command: parse, call, print. Each command imports what it needs when it runs."""

import atexit
import gc
import importlib
import io
import os
import sys
from typing import Annotated

import typer

from trialsap.core.problems import TrialsapError
from trialsap.core.version import __version__

COMMANDS = (
    "run",
    "check",
    "init",
    "schema",
    "demo",
    "shells",
    "document",
    "simulate",
    "derive",
    "explain",
    "design",
    "diff",
    "lock",
    "verify",
    "crosscheck",
    "compare",
)
"""Modules of `commands`, in the order of the help. Each has a function of its own name."""

_ONE_THREAD = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"trialsap {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """Run a clinical trial's Statistical Analysis Plan: one YAML plan in, Word tables out."""


def build_app() -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in COMMANDS:
        app.command(name)(getattr(importlib.import_module(f"{__name__}.commands.{name}"), name))
    return app


def _prepare_process() -> None:
    # Sums then come in one order, so results do not depend on the number of cores.
    os.environ.update(dict.fromkeys(_ONE_THREAD, "1"))
    # pydantic would otherwise read the metadata of every installed package, in search of plugins.
    os.environ["PYDANTIC_DISABLE_PLUGINS"] = "1"
    # Imports make many lasting objects and little garbage, so it is collected seldom, and not on the way out.
    gc.set_threshold(50_000, 5, 5)
    atexit.register(gc.freeze)


def _prepare_streams() -> None:
    """A file or a CI log gets UTF-8, where Windows would use a code page that lacks most symbols."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="backslashreplace")


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit with its status."""
    _prepare_process()
    _prepare_streams()
    try:
        # On Windows, typer would take `data[1].csv` for a pattern, and read `data1.csv` in its place.
        build_app()(arguments, prog_name="trialsap", windows_expand_args=False)
    except TrialsapError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
    except MemoryError:
        sys.exit("trialsap ran out of memory. Try --jobs 1, or --only for fewer outputs.")
    except Exception as error:
        if os.environ.get("TRIALSAP_DEBUG"):
            raise
        if isinstance(error, OSError) and error.filename:
            print(f"{error.filename}: cannot be used ({str(error.strerror).lower()}). Check the path.", file=sys.stderr)
            sys.exit(2)
        sys.exit(
            f"trialsap stopped on a fault of its own ({type(error).__name__}: {error}). No output was changed.\n"
            "Please report it, with what it prints when the environment variable TRIALSAP_DEBUG is 1."
        )
