"""Finding R, and running the script with it."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

LOG = "r_log.txt"
_STARTED = re.compile(rb"Check (\d+):")


def find_rscript() -> Path | None:
    """On the PATH, under R_HOME, or where R's installers put it, since that for Windows leaves the PATH alone."""
    found = (shutil.which("Rscript", path=folder) for folder in (None, *(home / "bin" for home in _homes())))
    return next((Path(path).absolute() for path in found if path), None)


def _homes() -> Iterator[Path]:
    if home := os.environ.get("R_HOME"):
        yield Path(home)
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError), winreg.OpenKey(hive, r"SOFTWARE\R-core\R") as key:
                yield Path(winreg.QueryValueEx(key, "InstallPath")[0])
    for variable, below in (("PROGRAMFILES", "R"), ("LOCALAPPDATA", "Programs/R")):
        if root := os.environ.get(variable):
            versions = (Path(root) / below).glob("R-*")
            yield from sorted(versions, key=lambda path: [*map(int, re.findall(r"\d+", path.name))], reverse=True)
    yield Path("/Library/Frameworks/R.framework/Resources")


def run_script(rscript: Path, script: Path, started: Callable[[int], None]) -> str:
    """Run a script in its own folder, keep what it prints in `LOG`, and give the reason if it stopped early."""
    said: list[bytes] = []
    try:
        process = subprocess.Popen(
            [rscript, script.name],
            cwd=script.parent,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
    except OSError as error:
        return f"{rscript} could not be started ({error.strerror or error})"
    with process:
        try:
            for line in process.stdout or ():
                said.append(line)
                if check := _STARTED.match(line):
                    started(int(check[1]))
        except BaseException:
            process.kill()
            raise
    (script.parent / LOG).write_bytes(b"".join(said))
    last = " ".join(b" ".join(said[-3:]).decode("utf-8", "replace").split())
    return f"R stopped with status {process.returncode}: {last}" if process.returncode else ""
