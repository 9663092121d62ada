"""pandas DataFrames, and Parquet files through them."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from trialsap.core.queries import refusal
from trialsap.data.sheet import Cells, Sheet, cell_text

if TYPE_CHECKING:
    import pandas as pd


def read_frame(frame: "pd.DataFrame", name: str) -> Sheet:
    """A named index counts as columns."""
    if levels := [level for level in frame.index.names if level is not None and level not in frame.columns]:
        frame = frame.reset_index(levels)
    kept = np.flatnonzero(frame.notna().any(axis=1).to_numpy())
    headers = [cell_text(header) for header in frame.columns]
    return Sheet(name, headers, kept + 1, lambda index: _cells(frame.iloc[kept, index]))


def _cells(series: "pd.Series") -> Cells:
    if series.dtype == object:
        values = [None if blank else value for value, blank in zip(series, series.isna(), strict=True)]
        return Cells.of_values(value if value.__hash__ else str(value) for value in values)
    positions, distinct = series.factorize()
    narrow = str(series.dtype).lower() in ("float32", "float[pyarrow]")
    values = list(distinct.to_numpy(dtype=np.float32)) if narrow else distinct.tolist()
    return Cells.of_distinct([None, *values], positions + 1).take(np.arange(len(series)))


def read_parquet(path: Path) -> Sheet:
    try:
        import pyarrow.parquet
    except ImportError:
        raise refusal(path.name, 'Parquet needs an extra package. Run: pip install "trialsap[parquet]"') from None
    with path.open("rb") as file:
        frame = pyarrow.parquet.ParquetFile(file).read().to_pandas(integer_object_nulls=True)
    return replace(read_frame(frame, path.name), files=(path,))
