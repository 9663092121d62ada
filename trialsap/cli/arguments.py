"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer


def _folder(path: Path) -> Path:
    if path.suffix.lower() in (".docx", ".csv", ".html") and not path.is_dir():
        raise typer.BadParameter(f"it names a folder, not a file. Write --out {path.with_suffix('')}")
    return path


PlanFile = Annotated[Path, typer.Argument(metavar="PLAN", help="The plan, a YAML file.", show_default=False)]
DataFile = Annotated[Path, typer.Argument(metavar="DATA", help="The data: a file, or a folder.", show_default=False)]
Out = Annotated[Path, typer.Option("--out", metavar="DIR", callback=_folder, help="The folder to write to.")]
Only = Annotated[
    list[str] | None, typer.Option("--only", metavar="ID", help='Only this output, as "Table 2". May be repeated.')
]
Template = Annotated[Path | None, typer.Option(metavar="FILE", help="A Word file whose styles to use.")]
Html = Annotated[bool, typer.Option("--html", help="Also write one self-contained web page.")]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs", "-j", min=1, max=256, metavar="N", help="Processes to use. By default all cores, if that pays."
    ),
]
Cutoff = Annotated[
    str | None, typer.Option(metavar="DATE", help="See the data as it stood at the end of this day, as 2020-03-31.")
]
Look = Annotated[str | None, typer.Option(metavar="K", help="The interim look to judge, from 1; or final.")]
Signed = Annotated[
    Path | None, typer.Option(metavar="PLAN", help="The signed plan, from which the report lists every departure.")
]
KeyFile = Annotated[
    Path | None, typer.Option("--key", metavar="FILE", help="A masked run's key. By default beside the data.")
]

OUTPUT = Path("output")
