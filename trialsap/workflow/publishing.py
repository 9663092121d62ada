"""Output that appears whole or not at all."""

import errno
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from trialsap.core.problems import CallError, Problem

_WORKING = ".trialsap-"
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6) if sys.platform == "win32" else ()
"""Seconds between tries. Windows refuses to move what a virus scanner or OneDrive has open for a moment."""


def publish(
    folder: Path, write: Callable[[Path], object], *, inputs: Iterable[Path] = (), outdated: Iterable[Path] = ()
) -> list[Path]:
    """Have `write` fill an empty folder, and only then move its files into `folder`. Gives their paths.

    No file among `inputs` is ever replaced. `outdated` names files of `folder` that go unless they are written again.
    Until the last file is in place, the earlier ones are kept aside, to be put back if the move fails or, where the
    process was killed, by the next call.
    """
    created = [path for path in (folder, *folder.parents) if not os.path.exists(path)]
    try:
        if folder.exists() and not folder.is_dir():
            raise CallError(Problem(str(folder), "is a file, but a folder is needed. Choose another with --out."))
        folder.mkdir(parents=True, exist_ok=True)
        _tidy(folder)
        return _publish(folder, write, list(inputs), list(outdated))
    except OSError as error:
        raise CallError(_explained(error, folder)) from None
    finally:
        for path in created:
            with suppress(OSError):
                path.rmdir()


def publish_file(path: Path, write: Callable[[Path], object], *, inputs: Iterable[Path] = ()) -> Path:
    """Have `write` make one file, which then takes the place of `path`."""
    return publish(path.parent, lambda staging: write(staging / path.name), inputs=inputs)[0]


def _tidy(folder: Path) -> None:
    """Undo and remove what killed calls left. The folder of one that is still at work is left alone."""
    for work in folder.glob(_WORKING + "[0-9a-f]" * 8):
        if work.is_dir() and not _in_use(work):
            if (work / "earlier").exists():
                _put_back(work, folder)
            shutil.rmtree(work, ignore_errors=True)


def _in_use(work: Path) -> bool:
    try:
        with (work / "busy").open("rb+") as file:
            return not _hold(file)
    except FileNotFoundError:
        return False


def _hold(file: BinaryIO) -> bool:
    """Lock a file until it is closed or the process dies. False if another has; true where the disk has no locks."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


def _publish(folder: Path, write: Callable[[Path], object], inputs: list[Path], outdated: list[Path]) -> list[Path]:
    # mkdtemp would make a private folder, whose permissions the files inherit on Windows.
    work = folder / f"{_WORKING}{os.urandom(4).hex()}"
    try:
        (work / "new").mkdir(parents=True)
        with (work / "busy").open("wb") as busy:
            _hold(busy)
            write(work / "new")
            names = sorted(_files(work / "new"), key=lambda name: (name.name == "manifest.json", name))
            for name in names:
                _require_replaceable(folder / name, inputs)
                with (work / "new" / name).open("rb+") as file:
                    os.fsync(file.fileno())
            gone = [name for name in outdated if name not in names and not _is_among(folder / name, inputs)]
            with _uninterrupted():
                _swap(work, folder, names, gone)
    finally:
        if not (work / "earlier").exists():
            shutil.rmtree(work, ignore_errors=True)
    return [folder / name for name in names]


def _swap(work: Path, folder: Path, names: list[Path], gone: list[Path]) -> None:
    (work / "keeping").mkdir()
    for name in (*names, *gone):
        if (folder / name).exists():
            _keep(folder / name, work / "keeping" / name)
    added = [name.as_posix() for name in names if not (folder / name).exists()]
    (work / "added").write_text("\n".join(added), "utf-8")
    _patiently(os.rename, work / "keeping", work / "earlier")
    try:
        for name in gone:
            _patiently((folder / name).unlink, missing_ok=True)
        for name in names:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            _patiently(os.replace, work / "new" / name, folder / name)
        _patiently(os.rename, work / "earlier", work / "done")
    except OSError:
        _put_back(work, folder)
        raise


def _patiently(action: Callable[..., object], *arguments: object, **options: object) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            action(*arguments, **options)
            return
        time.sleep(pause)
    action(*arguments, **options)


def _keep(file: Path, copy: Path) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(file, copy)
    except OSError:
        shutil.copy2(file, copy)


def _put_back(work: Path, folder: Path) -> None:
    """Undo a swap that did not finish. A file that it had not reached is left alone."""
    added = [Path(line) for line in (work / "added").read_text("utf-8").splitlines()]
    for name in added:
        if not (work / "new" / name).exists() and (folder / name).resolve().is_relative_to(folder.resolve()):
            _patiently((folder / name).unlink, missing_ok=True)
    for name in _files(work / "earlier"):
        if not (work / "new" / name).exists():
            _patiently(os.replace, work / "earlier" / name, folder / name)
    _patiently(os.rename, work / "earlier", work / "done")


def _files(folder: Path) -> list[Path]:
    return [path.relative_to(folder) for path in folder.rglob("*") if path.is_file()]


def _is_among(path: Path, files: list[Path]) -> bool:
    return path.exists() and any(file.exists() and path.samefile(file) for file in files)


def _require_replaceable(target: Path, inputs: list[Path]) -> None:
    if _is_among(target, inputs):
        raise CallError(Problem(str(target), "is an input, and would be overwritten. Choose another place with --out."))
    if target.is_dir():
        raise CallError(Problem(str(target), "is a folder, where a file must go. Move it, or choose another --out."))
    if target.exists():
        _patiently(lambda: target.open("rb+").close())


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and a CI job's cancellation until the block is over."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    before = {kind: signal.signal(kind, lambda sent, _: held.append(sent)) for kind in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for kind, handler in before.items():
            signal.signal(kind, handler or signal.SIG_DFL)
    for sent in held:
        signal.raise_signal(sent)


def _explained(error: OSError, folder: Path) -> Problem:
    path = Path(error.filename2 or error.filename or folder)
    place = folder if any(part.startswith(_WORKING) for part in path.parts) else path
    if isinstance(error, PermissionError) and place.is_file():
        program = {".docx": "Word", ".csv": "Excel"}.get(place.suffix, "another program")
        advice = f"cannot be replaced: it is open in {program}, or read-only. Close it and run again"
    elif error.errno in (errno.ENOSPC, errno.EFBIG):
        advice = "the disk is full. Free some space, or choose another place with --out"
    else:
        advice = f"cannot be written ({(error.strerror or str(error)).lower()}). Choose another place with --out"
    return Problem(str(place), f"{advice}. Any earlier output is as it was.")
